import { Fragment } from "preact";
import { useRef, useState } from "preact/hooks";
import { ResultBadge, StatusBadge } from "../controls/badge.tsx";
import { errorsOfField, Field } from "../controls/field.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Judgement, LoopHead, Verdict } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { Conjunction, Sentence } from "../math/formula.tsx";
import { DiagramPicture } from "../pictures/diagram.tsx";
import { BreachPicture, Claims, REQUIREMENTS } from "../pictures/judgement.tsx";
import { LANGUAGE } from "../state/languages.ts";
import { programOf, type State, type Update, withEntry } from "../state/state.ts";
import { ownWork, typedFor } from "./own-invariants.ts";
import { Ending } from "./termination.tsx";
import { useFit } from "./use-fit.ts";
import { Unreadable } from "./verdict.tsx";

const SUMMARIES: Record<Verdict, string> = {
  proved: "Every requirement holds, so this proves the program.",
  refuted: "A run breaks the specification, so no invariant can prove this program.",
  unknown: "This does not prove the program yet.",
  error: "",
};

interface Props {
  state: State;
  update: Update;
  loops: LoopHead[] | undefined;
}

/** The user's own invariant for each loop, judged as it is typed. */
export function TryView({ state, update, loops }: Props) {
  const program = programOf(state);
  const own = ownWork(state, loops ?? []);
  const check = useAnswer<"check">({ kind: "check", ...program, own: { ...own, variants: [] } });
  const { refusal } = check;
  const { judgements = [], diagrams = [] } =
    (refusal || state.guess ? undefined : check.reply) ?? {};
  const page = useRef<HTMLDivElement>(null);
  useFit(page, state.present, [check.reply, refusal, state.guess]);
  return (
    <Scroller class="sheet" label="Your invariant" element={page}>
      <article class="step" aria-busy={check.status === "working"}>
        <h2>Try your own invariant</h2>
        <div role="status">
          <Progress work={check}>
            {refusal?.kind === "refused" && <Unreadable diagnostics={refusal.diagnostics} />}
            {refusal?.kind === "badPart" && (
              <p class="verdict">
                <ResultBadge result="error" /> The invariant cannot be read yet.
              </p>
            )}
            {!refusal && state.guess && (
              <p class="verdict">
                Does this prove the program?{" "}
                <button type="button" onClick={() => update({ guess: false })}>
                  Show the outcome
                </button>
              </p>
            )}
            {!refusal && !state.guess && check.reply && (
              <p class="verdict">
                <ResultBadge result={check.reply.verdict} /> {SUMMARIES[check.reply.verdict]}
              </p>
            )}
          </Progress>
        </div>
        {loops?.length === 0 && <p>This program has no loop, so it needs no invariant.</p>}
        {loops?.map((loop, index) => (
          <section key={index} class="picture">
            <Field
              label={`Invariant of the loop on line ${loop.span.line}`}
              placeholder={LANGUAGE[state.language].truth}
              value={typedFor(state.invariants, index) ?? loop.written ?? ""}
              errors={errorsOfField(refusal, index)}
              onInput={(text) =>
                update({ invariants: withEntry(state.invariants, String(index + 1), text) })
              }
            />
            <Hints key={JSON.stringify(program)} program={program} loop={index} />
            <Requirements judgements={judgements.filter((each) => each.loop === index)} />
            {diagrams.map(
              (each) => each.loop === index && <DiagramPicture key={index} {...each} />,
            )}
          </section>
        ))}
        <Requirements judgements={judgements.filter((each) => each.loop === null)} />
        {loops && loops.length > 0 && (
          <Variants state={state} update={update} loops={loops} isDue={check.fresh} />
        )}
      </article>
    </Scroller>
  );
}

/** The user's own variant for each loop, judged on the user's own invariants. */
function Variants({ state, update, loops = [], isDue }: Props & { isDue: boolean }) {
  const own = ownWork(state, loops);
  const isTried = (index: number) => Boolean(own.variants[index] ?? loops[index]?.variant);
  const isAsked = loops.some((_, index) => isTried(index));
  const ending = useAnswer<"terminate">(
    isAsked && isDue ? { kind: "terminate", ...programOf(state), own } : null,
  );
  const isShown = isAsked && !ending.refusal && !state.guess;
  const judgements = (isShown && ending.reply?.termination.judgements) || [];
  return (
    <section class="picture variants" aria-busy={ending.status === "working"}>
      <h3>Does it end?</h3>
      {loops.map((loop, index) => (
        <Fragment key={index}>
          <Field
            label={`Variant for line ${loop.span.line}`}
            placeholder="What each turn lowers"
            value={typedFor(state.variants, index) ?? loop.variant ?? ""}
            errors={isAsked ? errorsOfField(ending.refusal, loops.length + index) : []}
            onInput={(text) =>
              update({ variants: withEntry(state.variants, String(index + 1), text) })
            }
          />
          <Requirements
            judgements={judgements.filter((each) => each.loop === index && isTried(index))}
          />
        </Fragment>
      ))}
      <div aria-live="polite">{isShown && <Ending answer={ending} update={update} />}</div>
    </section>
  );
}

function Requirements({ judgements }: { judgements: Judgement[] }) {
  if (judgements.length === 0) return null;
  return (
    <ul class="requirements" aria-label="Requirements">
      {judgements.map(({ requirement, status, explanation, claims, breach }, index) => (
        <li key={index} class={status}>
          <h3>
            {REQUIREMENTS[requirement]} <StatusBadge status={status} />
          </h3>
          <p>
            <Sentence text={explanation} />
          </p>
          {breach && <BreachPicture {...breach} />}
          <details>
            <summary>What has to be shown</summary>
            <Claims claims={claims} />
          </details>
        </li>
      ))}
    </ul>
  );
}

/** Reveals the invariant that Loopstill finds, one conjunct at a time. */
function Hints({ program, loop }: { program: ReturnType<typeof programOf>; loop: number }) {
  const [count, setCount] = useState(0);
  // Hints come from the usual options, whichever method is chosen.
  const ours = useAnswer<"verify">(count > 0 ? { kind: "verify", ...program } : null);
  const conjuncts = ours.reply?.derivation.invariants[loop];
  const native = ours.reply?.native?.[loop];
  const left = conjuncts ? Math.max(0, conjuncts.length - count) : undefined;
  const isSpent = count > 0 && !left;
  return (
    <div class="hints">
      <button
        type="button"
        class="tool"
        aria-disabled={isSpent}
        onClick={() => isSpent || setCount(count + 1)}
      >
        {count === 0 ? "Hint" : "Another hint"}
      </button>
      <div aria-live="polite">
        <Progress work={ours}>
          {conjuncts && (
            <p>
              {native ? (
                <code>{native[Math.min(count, native.length) - 1]}</code>
              ) : (
                <Conjunction parts={conjuncts.slice(0, count)} />
              )}{" "}
              <span class="muted">{left ? `and ${left} more` : "is the whole of ours."}</span>
            </p>
          )}
          {count > 0 && ours.status === "done" && !conjuncts && (
            <p class="muted">Loopstill has no proof of this program, so it has no hint.</p>
          )}
        </Progress>
      </div>
    </div>
  );
}
