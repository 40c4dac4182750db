import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { Transport } from "../controls/transport.tsx";
import type { Derivation, Step } from "../engine/types.ts";
import { spoken } from "../math/linear.ts";
import { Concealed } from "../pictures/context.ts";
import { headingOf, StepBody } from "../pictures/step.tsx";
import type { Session } from "../state/session.ts";
import { Annotate } from "./annotate.tsx";
import { LimitField } from "./limit-field.tsx";
import { Ending, RunIt } from "./termination.tsx";
import { useFit } from "./use-fit.ts";
import type { Tour } from "./use-tour.ts";
import { Unreadable, Verdict } from "./verdict.tsx";

interface Props {
  session: Session;
  /** Whether some loop has no invariant written in it. */
  isBare: boolean;
  tour: Tour;
}

/** The answers, and the way to one of them a step at a time. */
export function StepsView({ session, isBare, tour }: Props) {
  const { state } = session;
  const { derivation, step, stepper } = tour;
  const answer = state.view === "ends" ? tour.ending : tour.answer;
  const { index, count, concealed } = stepper;
  const page = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => page.current?.scrollTo(0, 0), [index]);
  useFit(page, state.present, [step, concealed]);

  const isStale = !answer.fresh && (answer.status !== "working" || answer.refusal !== undefined);
  return (
    <>
      <Concealed.Provider value={state.guess && !stepper.isFinished}>
        <Answers session={session} isBare={isBare} tour={tour} />
      </Concealed.Provider>
      {derivation && step && (
        <>
          <Transport
            stepper={stepper}
            unit="step"
            clicker={state.present}
            nextApproximation={nextApproximation(derivation, index)}
            announcement={`Step ${index + 1} of ${count}. ${spokenStep(step, concealed)}`}
          />
          <Scroller class="sheet" label="The current step" element={page}>
            {isStale && (
              <p class="stale">These steps are from an earlier version of the program.</p>
            )}
            <article key={step} class="step" aria-current="step" data-kind={step.picture.kind}>
              <Whereabouts step={step} derivation={derivation} />
              <Concealed.Provider value={concealed}>
                <Guarded step={step} />
              </Concealed.Provider>
            </article>
            {index === 0 && count > 1 && (
              <p class="prompt tool">
                Step with the buttons, or with <kbd>←</kbd> and <kbd>→</kbd>. Edit the program, and
                the steps follow.
              </p>
            )}
          </Scroller>
        </>
      )}
    </>
  );
}

function Answers({ session, isBare, tour: { answer, ending, stepper } }: Props) {
  const { state, update } = session;
  if (state.view === "ends") {
    return (
      <div class="verdict-bar">
        <div role="status">
          {ending.refusal ? (
            <Unreadable diagnostics={ending.diagnostics} />
          ) : (
            <Ending answer={ending} update={update} />
          )}
        </div>
      </div>
    );
  }
  const reply = answer.refusal ? undefined : answer.reply;
  const { verdict, loops = [], counterexample } = reply?.run ?? {};
  const isUnwritten = verdict === "proved" && (isBare || loops.some((loop) => loop.added));
  const drawn =
    reply?.derivation.steps.findIndex(({ picture }) => picture.kind === "diagram") ?? -1;
  return (
    <div class="verdict-bar">
      <div>
        <div role="status">
          <Progress work={answer}>
            {answer.refusal && <Unreadable diagnostics={answer.diagnostics} />}
            {reply && <Verdict {...reply} />}
          </Progress>
        </div>
        {loops.length > 0 && (
          <div class="ending" aria-live="polite" aria-busy={ending.status === "working"}>
            <Ending answer={ending} update={update} />
          </div>
        )}
      </div>
      {!state.guess && (
        <div class="next-moves">
          {counterexample && <RunIt start={counterexample} update={update} />}
          <Annotate session={session} isNeeded={isUnwritten} />
          {drawn >= 0 && (
            <button type="button" class="link tool" onClick={() => stepper.go(drawn)}>
              See it drawn
            </button>
          )}
        </div>
      )}
      {state.method === "iteration" && <LimitField limit={state.limit} update={update} />}
    </div>
  );
}

/** The stage and whose idea it is, then the loops that this step is inside. */
export function Whereabouts({ step, derivation }: { step: Step; derivation: Derivation }) {
  const lines: number[] = [];
  let search = derivation.searches[step.search ?? -1];
  for (; search; search = derivation.searches[search.parent ?? -1]) lines.unshift(search.line);
  return (
    <p class="whereabouts">
      <span class="label">{step.stage.name}</span> <span>{step.stage.credit}</span>{" "}
      {lines.length > 0 && <span>loop on line {lines.join(" › inner loop on line ")}</span>}
    </p>
  );
}

/** A picture that cannot be drawn must not take the editor down with it. */
function Guarded({ step }: { step: Step }) {
  const [error] = useErrorBoundary();
  if (!error) return <StepBody step={step} />;
  return <p class="error">This step could not be drawn: {String(error)}</p>;
}

function spokenStep(step: Step, concealed: boolean): string {
  const heading = headingOf(step, concealed);
  return concealed ? heading : `${heading}. ${spoken(step.explanation)}`;
}

function nextApproximation({ searches }: Derivation, index: number): number | null {
  const steps = searches.flatMap((search) => search.approximations.map((each) => each.step));
  const later = steps.filter((step) => step > index);
  return later.length > 0 ? Math.min(...later) : null;
}
