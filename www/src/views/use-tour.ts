import { useMemo, useRef } from "preact/hooks";
import { type Stepper, useStepper } from "../controls/use-stepper.ts";
import type { Aside, Derivation, Options, Step, Story } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { replaces, type Session } from "../state/session.ts";
import { programOf } from "../state/state.ts";
import { findStep, isParted, nameOfStep } from "../state/step-name.ts";
import { holds, IDEA, routeOf } from "./route.ts";
import { useRun } from "./use-run.ts";

const NO_STEPS: Step[] = [];
const NO_STORY: Story = { idea: [], asides: [] };
const NO_SEARCH = { searches: [], colours: {}, invariants: [], reason: null, departure: null };

/** The answers to both questions, and the reader's place in the steps of one of them. */
export interface Tour {
  /** Is the program right? */
  answer: Answer<"verify">;
  /** What that answer was asked with. */
  options: Options;
  /** Does it end? */
  ending: Answer<"terminate">;
  derivation: Derivation | undefined;
  story: Story;
  /** Absent while the idea is on show. */
  step: Step | undefined;
  /** The aside that the step is in. */
  aside: Aside | undefined;
  /** What Next goes through: the idea, the route, and that aside. */
  stops: number[];
  /** Its places are those of all the derivation's steps, and `IDEA`. */
  stepper: Stepper;
}

export function useTour({ state, update }: Session): Tour {
  const { source, view, guess } = state;
  const isWritten = source.trim() !== "";
  const { answer, options } = useRun(state, isWritten && view === "steps");
  // The second question waits for the first to be answered, and so never delays it.
  const hasLoops = view === "steps" && answer.fresh && answer.reply?.run.loops.length !== 0;
  const ending = useAnswer<"terminate">(
    isWritten && (hasLoops || view === "ends")
      ? { kind: "terminate", ...programOf(state), own: null }
      : null,
  );
  const termination = ending.reply?.termination;
  const ofEnding = useMemo(
    () =>
      termination && {
        derivation: { ...NO_SEARCH, steps: termination.steps },
        story: termination.story,
      },
    [termination],
  );
  const told = view === "ends" ? ofEnding : answer.reply;
  // Steps stay through a slip of the keyboard, but say nothing of another program pasted over theirs.
  const shown = view === "ends" ? ending : answer;
  const answered = useRef(source);
  if (shown.fresh) answered.current = source;
  const isOther = shown.refusal !== undefined && replaces(answered.current, source);
  const { derivation, story = NO_STORY } = (isWritten && !isOther && told) || {};
  const steps = derivation?.steps ?? NO_STEPS;

  // The idea would give away every outcome that the class is to guess.
  const hasIdea = story.idea.length > 0 && !guess;
  const named = useMemo(() => state.step && findStep(steps, state.step), [steps, state.step]);
  const aside = story.asides.find((each) => named !== null && holds(each, named));
  const stops = useMemo(
    () => [...(hasIdea ? [IDEA] : []), ...routeOf(story, steps.length, aside)],
    [story, steps, aside, hasIdea],
  );
  const index = named ?? stops[0] ?? 0;
  const through = useStepper({
    run: derivation,
    index,
    count: steps.length,
    guess,
    onMove(target) {
      const route = derivation && isParted(derivation, target) ? 2 : 1;
      update({ step: nameOfStep(steps, target), route });
    },
  });
  const go = (target: number) => (target === IDEA ? update({ step: null }) : through.go(target));
  const next = stops.find((stop) => stop > index) ?? index;
  const stepper = { ...through, go, forward: through.concealed ? through.forward : () => go(next) };
  const step = steps[index];
  return { answer, options, ending, derivation, story, step, aside, stops, stepper };
}
