import { type ComponentProps, Fragment } from "preact";
import { ResultBadge, YesOrNo } from "../controls/badge.tsx";
import { Choice } from "../controls/choice.tsx";
import { errorsOfField, Field } from "../controls/field.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Comparison } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { ProcessFigure } from "../figures/process-tree.tsx";
import { Display, Sentence } from "../math/formula.tsx";
import { Colours } from "../math/marks.ts";
import { ShowsNesting } from "../math/nesting.ts";
import { EmbeddingOf } from "../pictures/embedding.tsx";
import { GeneralisationPicture } from "../pictures/generalisation.tsx";
import { SLOW_COUNT } from "../state/bench.ts";
import { UNSTATED } from "../state/link.ts";
import type { State, Update } from "../state/state.ts";
import { Levels } from "./levels.tsx";

const TOOLS: [State["bench"], string][] = [
  ["terms", "Two terms"],
  ["supercompile", "Supercompile"],
  ["distil", "Distil"],
  ["prove", "Prove"],
];

const EXPRESSIONS = {
  "a slow count": SLOW_COUNT,
  "nested calls": "p x WHERE p a = CASE a OF Zero -> 0 | Succ u -> Succ (p (p u))",
  "a sum": UNSTATED.expression,
};

const STATEMENTS = {
  "Gauss’s sum": UNSTATED.statement,
  "a witness": "EX k. n * (n + 1) = 2 * k",
  "a false one": "n * n <= 2 ^ n",
};

interface Props {
  state: State;
  update: Update;
}

/** The method's parts, each to be tried by itself. */
export function BenchView(props: Props) {
  const { bench } = props.state;
  return (
    <Scroller class="sheet" label="Formula lab">
      <article class="step">
        <h2>Formula lab</h2>
        <div class="buttons">
          <Choice
            label="Tool"
            options={TOOLS}
            chosen={bench}
            onChoose={(tool) => props.update({ bench: tool })}
          />
        </div>
        <ShowsNesting.Provider value>
          {bench === "terms" && <Terms {...props} />}
          {(bench === "distil" || bench === "supercompile") && <Transformer {...props} />}
        </ShowsNesting.Provider>
        {bench === "prove" && <Prover {...props} />}
      </article>
    </Scroller>
  );
}

function Terms({ state: { left, right }, update }: Props) {
  const answer = useAnswer<"terms">({ kind: "terms", left, right });
  const { refusal, reply } = answer;
  return (
    <div class="picture" aria-busy={answer.status === "working"}>
      <Field
        label="First term"
        value={left}
        errors={errorsOfField(refusal, 0)}
        onInput={(text) => update({ left: text })}
      />
      <Field
        label="Second term"
        value={right}
        errors={errorsOfField(refusal, 1)}
        onInput={(text) => update({ right: text })}
      />
      <Progress work={answer}>{reply && !refusal && <Compared {...reply.comparison} />}</Progress>
    </div>
  );
}

function Compared({ leftInRight, rightInLeft, coupled, generalised, colours }: Comparison) {
  const ways = [
    { check: leftInRight, other: rightInLeft, titles: ["first", "second"] as const },
    { check: rightInLeft, other: leftInRight, titles: ["second", "first"] as const },
  ];
  return (
    <Colours.Provider value={colours}>
      {ways.map(({ check, other, titles: [small, large] }, index) => (
        <Fragment key={small}>
          <h3>
            Does the {small} embed in the {large}? <YesOrNo answer={check.holds} />
          </h3>
          <p>
            <Sentence text={check.explanation} />
            {check.holds && !coupled[index] && " The roots are not coupled, so no whistle blows."}
          </p>
          <EmbeddingOf check={check} large={other.small} titles={[small, large]} />
        </Fragment>
      ))}
      <h3>Their most specific generalisation</h3>
      <GeneralisationPicture {...generalised} />
    </Colours.Provider>
  );
}

function Transformer({ state: { expression, bench }, update }: Props) {
  const one = useAnswer<"distil">({ kind: "distil", source: expression, level: 1 });
  const two = useAnswer<"distil">({ kind: "distil", source: expression, level: 2 });
  const [level, { reply: shown }] = bench === "distil" ? [2, two] : [1, one];
  const slower = two.status === "working" ? two : one;
  return (
    <div class="picture" aria-busy={slower.status === "working"}>
      <SampledField
        label="An expression"
        samples={EXPRESSIONS}
        value={expression}
        errors={two.diagnostics}
        onInput={(text) => update({ expression: text })}
      />
      <Progress work={slower}>
        {one.reply && two.reply && shown && !two.refusal && (
          <>
            <Levels one={one.reply} two={two.reply} />
            <h3>The process tree of level {level}</h3>
            <ProcessFigure tree={shown.tree} />
          </>
        )}
      </Progress>
    </div>
  );
}

function Prover({ state: { statement }, update }: Props) {
  const answer = useAnswer<"prove">({ kind: "prove", source: statement });
  const theorem = answer.refusal ? undefined : answer.reply;
  return (
    <div class="picture" aria-busy={answer.status === "working"}>
      <SampledField
        label="A statement about all natural numbers"
        samples={STATEMENTS}
        value={statement}
        errors={answer.diagnostics}
        onInput={(text) => update({ statement: text })}
      />
      <Progress work={answer}>
        {theorem && (
          <>
            <Display formula={theorem.statement} />
            <p class="verdict" role="status">
              <ResultBadge result={theorem.verdict} /> <Sentence text={theorem.explanation} />
            </p>
            {theorem.tree && <ProcessFigure tree={theorem.tree} />}
          </>
        )}
      </Progress>
    </div>
  );
}

function SampledField({
  label,
  samples,
  ...field
}: ComponentProps<typeof Field> & { samples: Record<string, string> }) {
  return (
    <>
      <Field label={`${label}, with any definitions after WHERE`} rows={2} {...field} />
      <p class="buttons samples tool">
        <span class="label">Try</span>
        {Object.entries(samples).map(([name, text]) => (
          <button type="button" class="link" key={name} onClick={() => field.onInput(text)}>
            {name}
          </button>
        ))}
      </p>
    </>
  );
}
