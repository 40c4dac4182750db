import type { Worked } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { programOf, type State } from "../state/state.ts";
import type { Tour } from "./use-tour.ts";

/** The worked proofs of the steps on show. They are asked for a step before they are needed, or now. */
export function useWorkings(state: State, tour: Tour, isWanted: boolean): Worked[] | undefined {
  const ending = state.view === "ends";
  const { index } = tour.stepper;
  const near = tour.derivation?.steps.slice(Math.max(0, index), index + 2) ?? [];
  const isDue =
    (ending ? tour.ending : tour.answer).fresh &&
    (isWanted || near.some(({ picture }) => picture.kind === "requirement"));
  const options = ending ? programOf(state).options : tour.options;
  const answer = useAnswer<"work">(
    isDue ? { kind: "work", source: state.source, options, own: null, ending } : null,
  );
  return answer.fresh ? answer.reply?.proofs : undefined;
}
