import { useRef, useState } from "preact/hooks";
import { ResultBadge, StatusBadge } from "../controls/badge.tsx";
import { errorsOfField, Field } from "../controls/field.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Judgement, LoopHead, Verdict } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { Conjunction, Sentence } from "../math/formula.tsx";
import { BreachPicture, Claims, REQUIREMENTS } from "../pictures/judgement.tsx";
import { UNSTATED } from "../state/link.ts";
import { optionsOf, type State, type Update, withEntry } from "../state/state.ts";
import { ownInvariants, typedFor } from "./own-invariants.ts";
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
  const { source } = state;
  const texts = (loops ?? []).map((loop, index) => typedFor(state, index) ?? loop.written ?? "");
  const invariants = ownInvariants(state, loops ?? []);
  const check = useAnswer<"check">({ kind: "check", source, invariants });
  const { refusal } = check;
  const judgements = refusal || state.guess ? [] : (check.reply?.judgements ?? []);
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
              placeholder="True"
              value={texts[index] ?? ""}
              errors={errorsOfField(refusal, index)}
              onInput={(text) =>
                update({ invariants: withEntry(state.invariants, String(index + 1), text) })
              }
            />
            <Hints key={source} source={source} loop={index} />
            <Requirements judgements={judgements.filter((each) => each.loop === index)} />
          </section>
        ))}
        <Requirements judgements={judgements.filter((each) => each.loop === null)} />
      </article>
    </Scroller>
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
function Hints({ source, loop }: { source: string; loop: number }) {
  const [count, setCount] = useState(0);
  // Hints come from the usual options, whichever method is chosen.
  const ours = useAnswer<"verify">(
    count > 0 ? { kind: "verify", source, options: optionsOf(UNSTATED) } : null,
  );
  const conjuncts = ours.reply?.derivation.invariants[loop];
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
              <Conjunction parts={conjuncts.slice(0, count)} />{" "}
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
