import { Fragment } from "preact";
import { useReducer, useRef, useState } from "preact/hooks";
import { Badge, ResultBadge, StatusBadge } from "../controls/badge.tsx";
import { errorsOfField, Field } from "../controls/field.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Judgement, LoopHead, QuestionOf, Requirement } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { Sentence } from "../math/formula.tsx";
import { DiagramPicture } from "../pictures/diagram.tsx";
import { BreachPicture, Claims, JudgementPicture, REQUIREMENTS } from "../pictures/judgement.tsx";
import { RemarkLine } from "../pictures/remark.tsx";
import { Workings } from "../pictures/worked.tsx";
import { LANGUAGE } from "../state/languages.ts";
import { programOf, type State, type Update, withEntry } from "../state/state.ts";
import { Hints } from "./hints.tsx";
import { ownWork, typedFor } from "./own-invariants.ts";
import { Ending } from "./termination.tsx";
import { useFit } from "./use-fit.ts";
import { Unreadable } from "./verdict.tsx";

interface Props {
  state: State;
  update: Update;
  loops: LoopHead[] | undefined;
}

/** The user's own invariant for each loop, judged as it is typed. */
export function TryView({ state, update, loops }: Props) {
  const program = programOf(state);
  const { truth } = LANGUAGE[state.language];
  // An empty box says "true", even if nobody has touched it yet.
  const invariants = ownWork(state, loops ?? []).invariants.map(
    (text, index) => text ?? (loops?.[index]?.written === null ? truth : null),
  );
  const attempt = { ...program, own: { invariants, variants: [] } };
  const check = useAnswer<"check">({ kind: "check", ...attempt });
  const work = { kind: "work", ...attempt, ending: false } as const;
  const { refusal } = check;
  const isBlank = check.reply?.remark.standing === "blank";
  // A wrong program is said to be so at once, but its empty boxes are not judged.
  const isUntried =
    loops?.length !== 0 &&
    invariants.every((text) => text === truth) &&
    check.reply?.verdict === "refuted";
  const { judgements = [], diagrams = [] } =
    (refusal || state.guess || isBlank || isUntried ? undefined : check.reply) ?? {};
  const [growth, onGrow] = useReducer<number, void>((count) => count + 1, 0);
  const page = useRef<HTMLDivElement>(null);
  useFit(page, state.present, [check.reply, refusal, state.guess, growth]);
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
            {!refusal && state.guess && !isBlank && (
              <p class="verdict">
                Does this prove the program?{" "}
                <button type="button" onClick={() => update({ guess: false })}>
                  Show the outcome
                </button>
              </p>
            )}
            {!refusal && (!state.guess || isBlank) && check.reply && (
              <RemarkLine {...check.reply.remark} />
            )}
          </Progress>
        </div>
        {loops?.length === 0 && <p>This program has no loop, so it needs no invariant.</p>}
        {loops?.map((loop, index) => (
          <section key={index} class="picture">
            <Field
              label={`Invariant of the loop on line ${loop.span.line}`}
              placeholder="What stays true on every turn"
              value={typedFor(state.invariants, index) ?? loop.written ?? ""}
              errors={errorsOfField(refusal, index)}
              onInput={(text) =>
                update({ invariants: withEntry(state.invariants, String(index + 1), text) })
              }
            />
            <Hints
              key={JSON.stringify(program)}
              attempt={refusal ? undefined : attempt}
              index={index}
              onGrow={() => onGrow()}
            />
            <Requirements
              work={work}
              judgements={judgements.filter((each) => each.loop === index)}
            />
            {diagrams.map(
              (each) => each.loop === index && <DiagramPicture key={index} {...each} />,
            )}
          </section>
        ))}
        <Requirements work={work} judgements={judgements.filter((each) => each.loop === null)} />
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
  const isRefused =
    ending.reply?.termination.answer === "unknown" &&
    judgements.some(({ status, loop }) => status === "broken" && isTried(loop ?? -1));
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
            work={{ kind: "work", ...programOf(state), own, ending: true }}
            judgements={judgements.filter((each) => each.loop === index && isTried(index))}
          />
        </Fragment>
      ))}
      <div aria-live="polite">
        {isRefused ? (
          <p class="verdict">
            <Badge tone="no">Not a variant</Badge> Try another, or a stronger invariant. The loop
            may end all the same.
          </p>
        ) : (
          isShown && <Ending answer={ending} update={update} />
        )}
      </div>
    </section>
  );
}

/** The requirements of one loop. Those that hold open into their worked proofs. */
function Requirements({ judgements, work }: { judgements: Judgement[]; work: QuestionOf<"work"> }) {
  const [opened, setOpened] = useState<Requirement[]>([]);
  const isWanted = judgements.some((each) => opened.includes(each.requirement));
  const workings = useAnswer<"work">(isWanted ? work : null);
  if (judgements.length === 0) return null;
  const toggle = (requirement: Requirement, isOpen: boolean) =>
    setOpened([...opened.filter((each) => each !== requirement), ...(isOpen ? [requirement] : [])]);
  return (
    <Workings.Provider value={workings.fresh ? workings.reply?.proofs : undefined}>
      <ul class="requirements" aria-label="Requirements" aria-busy={workings.status === "working"}>
        {judgements.map((judgement) => {
          const { requirement, status, explanation, breach } = judgement;
          return (
            <li key={requirement} class={status}>
              <h3>
                {REQUIREMENTS[requirement]} <StatusBadge status={status} />
              </h3>
              {status !== "proved" && (
                <p>
                  <Sentence text={explanation} />
                </p>
              )}
              {breach && <BreachPicture {...breach} />}
              <details
                open={opened.includes(requirement)}
                onToggle={(event) => toggle(requirement, event.currentTarget.open)}
              >
                <summary>
                  {status === "proved" ? "The worked proof" : "What has to be shown"}
                </summary>
                {status === "proved" ? (
                  <JudgementPicture {...judgement} />
                ) : (
                  <Claims claims={judgement.claims} />
                )}
              </details>
            </li>
          );
        })}
      </ul>
    </Workings.Provider>
  );
}
