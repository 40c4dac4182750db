import { UNSTATED } from "./link.ts";
import type { State } from "./state.ts";

/** An expression that level 2 makes linear, and level 1 leaves quadratic. */
export const SLOW_COUNT = "count x WHERE count a = CASE a OF Zero -> 0 | Succ u -> count u + 1";

/** What an untouched bench opens on. What a link means by leaving it out is fixed, and differs. */
export function benchOpening(state: State): Partial<State> {
  const fields = ["bench", "left", "right", "expression"] as const;
  const isUntouched = fields.every((field) => state[field] === UNSTATED[field]);
  return isUntouched ? { bench: "distil", expression: SLOW_COUNT } : {};
}
