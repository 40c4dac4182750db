import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { Annex } from "../controls/annex.tsx";
import { Choice } from "../controls/choice.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { Transport } from "../controls/transport.tsx";
import { useStepper } from "../controls/use-stepper.ts";
import type { Iteration } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { Chart, type Series } from "../figures/chart.tsx";
import { ClauseTree } from "../figures/clause-tree.tsx";
import { SearchGraph } from "../figures/search-graph.tsx";
import { isDistilled } from "../figures/search-graph-nodes.ts";
import { Display } from "../math/formula.tsx";
import { withSeparators } from "../math/linear.ts";
import { Colours } from "../math/marks.ts";
import { Concealed } from "../pictures/context.ts";
import { Indexed, Sizes } from "../pictures/iteration.tsx";
import { Outcome } from "../pictures/parts.tsx";
import { optionsOf, type State, type Update } from "../state/state.ts";
import { LimitField } from "./limit-field.tsx";
import { useFit } from "./use-fit.ts";
import { Unreadable, Verdict } from "./verdict.tsx";

const NAMES = { paper: "Distillation", iteration: "Induction-iteration" };
/** A round of more symbols than this is written out only on request. */
const LONGEST_SHOWN = 45;

interface Rival extends Series {
  answer: Answer<"verify">;
  /** Its search for the chosen loop, by place in its derivation; -1 if it made none. */
  search: number;
  /** For each of its points, the step that completes that pass through the body. */
  ends: number[];
}

interface SideProps {
  rival: Rival;
  /** The last round whose outcome is on show. */
  seen: number;
}

/** Both methods on one program, stepping together. */
export function CompareView({ state, update }: { state: State; update: Update }) {
  const answers = { paper: useMethod(state, "paper"), iteration: useMethod(state, "iteration") };
  const searches = Object.values(answers).flatMap(({ reply }) => reply?.derivation.searches ?? []);
  const loops = new Map(searches.map((search) => [search.loop, `Line ${search.line}`]));
  const loop = loops.has(state.loop - 1) ? state.loop - 1 : searches[0]?.loop;
  const ours = rivalOf("paper", answers.paper, loop);
  const theirs = rivalOf("iteration", answers.iteration, loop);
  const rivals = [ours, theirs];
  const last = Math.max(...rivals.map(lastRound));
  const round = Math.min(state.round, last);
  const stepper = useStepper({
    run: answers.paper.reply,
    index: round,
    count: last + 1,
    guess: state.guess,
    onMove: (target) => update({ round: target }),
  });
  const page = useRef<HTMLDivElement>(null);
  useFit(page, state.present, [round, stepper.concealed, ours.answer.reply, theirs.answer.reply]);

  const seen = stepper.concealed ? round - 1 : round;
  const heading = round === 0 ? "At the exit" : `${iterations(round)} back from the exit`;
  const chart = last > 0 && <Chart series={rivals} round={seen} last={last} />;
  const isWorking = rivals.some(({ answer }) => answer.status === "working");
  return (
    <>
      <div class={answers.paper.refusal || loops.size > 1 ? "verdict-bar" : "verdict-bar tool"}>
        {answers.paper.refusal ? (
          <Unreadable diagnostics={answers.paper.diagnostics} />
        ) : (
          <p class="muted">Both methods, with the same simplifier and prover.</p>
        )}
        {loops.size > 1 && (
          <Choice
            label="Loop"
            options={[...loops]}
            chosen={loop}
            onChoose={(index) => update({ loop: index + 1 })}
          />
        )}
        <LimitField limit={state.limit} update={update} />
      </div>
      <Transport
        stepper={stepper}
        unit="round"
        clicker={state.present}
        announcement={`${heading}. ${stepper.concealed ? "" : spokenSizes(rivals, round)}`}
      />
      <Scroller class="sheet" label="The comparison" element={page}>
        <article class="step compare" aria-current="step" aria-busy={isWorking}>
          <h2>{heading}</h2>
          <div class="rivals">
            <Side rival={ours} seen={seen} round={round}>
              <Graph rival={ours} seen={seen} go={stepper.go} />
            </Side>
            <Side rival={theirs} seen={seen} round={round}>
              <Tree rival={theirs} seen={seen} />
            </Side>
            {!state.present && chart}
          </div>
          {state.present ? (
            <Annex>
              {chart}
              <Provenance {...ours} isBrief />
            </Annex>
          ) : (
            <Provenance {...ours} />
          )}
        </article>
      </Scroller>
    </>
  );
}

function useMethod(state: State, method: Series["look"]) {
  const options = optionsOf({ ...state, method });
  return useAnswer<"verify">({ kind: "verify", source: state.source, options });
}

/** A method's verdict waits for the round in which that method stops. */
function Side(props: SideProps & { round: number; children: ComponentChildren }) {
  const { rival, seen, round, children } = props;
  const { name, look, answer, points } = rival;
  const growth = points.findLast((each) => each.iteration <= seen);
  const isOver = seen >= lastRound(rival);
  return (
    <section class={`rival ${look}`} aria-label={name}>
      <h3>{name}</h3>
      <Colours.Provider value={answer.reply?.derivation.colours ?? {}}>
        <Progress work={answer}>
          {growth && children}
          <Concealed.Provider value={seen < round && !isOver}>
            <Outcome>{growth && <Sizes {...growth} />}</Outcome>
          </Concealed.Provider>
          {isOver && answer.reply && !answer.refusal && <Verdict {...answer.reply} />}
        </Progress>
      </Colours.Provider>
    </section>
  );
}

/** A round holds a pass through the body, and all that follows before the next pass is complete. */
function Graph({ rival, seen, go }: SideProps & { go(round: number): void }) {
  const { answer, search, ends } = rival;
  const derivation = answer.reply?.derivation;
  if (!derivation) return null;
  const index = (ends[seen + 1] ?? derivation.steps.length) - 1;
  return (
    <SearchGraph
      derivation={derivation}
      search={search}
      index={index}
      concealed={false}
      hidesAhead
      go={(step) => go(ends.findLastIndex((end) => end <= step))}
    />
  );
}

/** The side that is called distillation has the distiller's moves, but need not run it. */
function Provenance({ answer, search, isBrief }: Rival & { isBrief?: boolean }) {
  const steps = answer.reply?.derivation.steps.filter((step) => step.search === search) ?? [];
  if (steps.length === 0) return null;
  const rewrites = steps.some(isDistilled)
    ? " Here the distiller rewrites the calls in them, and the simplifier the rest."
    : " Here every rewrite is the simplifier’s, and none the distiller’s.";
  return (
    <p class="provenance">
      “Distillation” is Hamilton’s method
      {isBrief
        ? "."
        : `: it unfolds, generalises and folds assertions, as a distiller does programs.${rewrites}`}{" "}
      In the tree a dot is a clause; the branches are schematic.
    </p>
  );
}

function Tree({ rival: { answer, search, points }, seen }: SideProps) {
  const rounds = (answer.reply?.derivation.steps ?? []).flatMap(({ picture, search: own }) =>
    own === search && picture.kind === "iteration" && picture.index <= seen ? [picture] : [],
  );
  const newest = rounds.at(-1);
  return (
    <>
      <ClauseTree rounds={rounds} limit={points.length - 1} />
      {newest && <Newest {...newest} />}
    </>
  );
}

function Newest({ index, simplified }: Iteration) {
  const [isOpen, setOpen] = useState(false);
  const name = <Indexed name="P" index={index} />;
  if (simplified.size <= LONGEST_SHOWN) {
    return (
      <div class="newest">
        {name} <Display formula={simplified} />
      </div>
    );
  }
  return (
    <details class="tool" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        Write out {name}, which adds {withSeparators(simplified.size)} symbols
      </summary>
      {isOpen && <Display formula={simplified} />}
    </details>
  );
}

function rivalOf(look: Series["look"], answer: Answer<"verify">, loop: number | undefined): Rival {
  const searches = answer.reply?.derivation.searches ?? [];
  const search = searches.findIndex((each) => each.loop === loop);
  const passes = searches[search]?.growth ?? [];
  const [ends, points] = [passes.map(([end]) => end), passes.map(([, growth]) => growth)];
  return { look, name: NAMES[look], answer, search, ends, points };
}

function lastRound({ points }: Rival): number {
  return points.at(-1)?.iteration ?? 0;
}

function iterations(count: number): string {
  return count === 1 ? "1 iteration" : `${count} iterations`;
}

function spokenSizes(rivals: Rival[], round: number): string {
  const sentences = rivals.map(({ name, points }) => {
    const growth = points.findLast((each) => each.iteration <= round);
    return growth ? `${name}: ${withSeparators(growth.simplifiedSize)} symbols.` : "";
  });
  return sentences.join(" ");
}
