import { useMemo } from "preact/hooks";
import { type Stepper, useStepper } from "../controls/use-stepper.ts";
import type { Derivation, Step } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import type { Session } from "../state/session.ts";
import { optionsOf } from "../state/state.ts";
import { findStep, nameOfStep } from "../state/step-name.ts";

const NO_STEPS: Step[] = [];

/** The run of the chosen method, and the reader's place in it. */
export interface Tour {
  answer: Answer<"verify">;
  derivation: Derivation | undefined;
  step: Step | undefined;
  stepper: Stepper;
}

export function useTour({ state, update }: Session): Tour {
  const { source, view, guess } = state;
  const answer = useAnswer<"verify">(
    view === "steps" ? { kind: "verify", source, options: optionsOf(state) } : null,
  );
  const derivation = answer.reply?.derivation;
  const steps = derivation?.steps ?? NO_STEPS;
  const index = useMemo(() => findStep(steps, state.step), [steps, state.step]);
  const stepper = useStepper({
    run: derivation,
    index,
    count: steps.length,
    guess,
    onMove: (target) => update({ step: nameOfStep(steps, target) }),
  });
  return { answer, derivation, step: steps[index], stepper };
}
