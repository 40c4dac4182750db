import { useMemo } from "preact/hooks";
import { type Stepper, useStepper } from "../controls/use-stepper.ts";
import type { Derivation, Step } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import type { Session } from "../state/session.ts";
import { optionsOf, programOf } from "../state/state.ts";
import { findStep, nameOfStep } from "../state/step-name.ts";

const NO_STEPS: Step[] = [];
const NO_SEARCH = { searches: [], colours: {}, invariants: [], reason: null };

/** The answers to both questions, and the reader's place in the steps of one of them. */
export interface Tour {
  /** Is the program right? */
  answer: Answer<"verify">;
  /** Does it end? */
  ending: Answer<"terminate">;
  derivation: Derivation | undefined;
  step: Step | undefined;
  stepper: Stepper;
}

export function useTour({ state, update }: Session): Tour {
  const { source, view, guess } = state;
  const isWritten = source.trim() !== "";
  const answer = useAnswer<"verify">(
    isWritten && view === "steps" ? { kind: "verify", source, options: optionsOf(state) } : null,
  );
  // The second question waits for the first to be answered, and so never delays it.
  const hasLoops = view === "steps" && answer.fresh && answer.reply?.run.loops.length !== 0;
  const ending = useAnswer<"terminate">(
    isWritten && (hasLoops || view === "ends")
      ? { kind: "terminate", ...programOf(state), own: null }
      : null,
  );
  const endingSteps = ending.reply?.termination.steps;
  const ofEnding = useMemo(
    () => endingSteps && { ...NO_SEARCH, steps: endingSteps },
    [endingSteps],
  );
  const derivation = isWritten
    ? view === "ends"
      ? ofEnding
      : answer.reply?.derivation
    : undefined;
  const steps = derivation?.steps ?? NO_STEPS;
  const index = useMemo(() => findStep(steps, state.step), [steps, state.step]);
  const stepper = useStepper({
    run: derivation,
    index,
    count: steps.length,
    guess,
    onMove: (target) => update({ step: nameOfStep(steps, target) }),
  });
  return { answer, ending, derivation, step: steps[index], stepper };
}
