import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { Transport } from "../controls/transport.tsx";
import type { Derivation, Step } from "../engine/types.ts";
import { spoken } from "../math/linear.ts";
import { Concealed } from "../pictures/context.ts";
import { headingOf, StepBody } from "../pictures/step.tsx";
import type { State, Update } from "../state/state.ts";
import { LimitField } from "./limit-field.tsx";
import { useFit } from "./use-fit.ts";
import type { Tour } from "./use-tour.ts";
import { Unreadable, Verdict } from "./verdict.tsx";

interface Props {
  state: State;
  update: Update;
  tour: Tour;
}

/** The verdict, and the run one step at a time. */
export function StepsView({ state, update, tour }: Props) {
  const { answer, derivation, step, stepper } = tour;
  const { index, count, concealed } = stepper;
  const page = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => page.current?.scrollTo(0, 0), [index]);
  useFit(page, state.present, [step, concealed]);

  const isStale = !answer.fresh && (answer.status !== "working" || answer.refusal !== undefined);
  return (
    <>
      <div class="verdict-bar">
        <div role="status">
          <Progress work={answer}>
            {answer.refusal && <Unreadable diagnostics={answer.diagnostics} />}
            {!answer.refusal && answer.reply && (
              <Concealed.Provider value={state.guess && !stepper.isFinished}>
                <Verdict {...answer.reply} />
              </Concealed.Provider>
            )}
          </Progress>
        </div>
        {state.method === "iteration" && <LimitField limit={state.limit} update={update} />}
      </div>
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
