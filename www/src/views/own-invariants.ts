import type { LoopHead } from "../engine/types.ts";
import { lookUp, type State } from "../state/state.ts";

/** What the user has typed as a loop's invariant, counting loops from 0. */
export function typedFor({ invariants }: State, loop: number): string | undefined {
  return lookUp(invariants, String(loop + 1));
}

/** What stands in for each loop's written invariant. An emptied field stands for True. */
export function ownInvariants(state: State, loops: LoopHead[]): (string | null)[] {
  return loops.map((_, index) => {
    const text = typedFor(state, index);
    if (text === undefined) return null;
    return text.trim() ? text : "True";
  });
}
