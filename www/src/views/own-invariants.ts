import type { LoopHead, Own } from "../engine/types.ts";
import { LANGUAGE } from "../state/languages.ts";
import { type Entries, lookUp, type State } from "../state/state.ts";

/** What the user has typed for a loop, counting loops from 0. */
export function typedFor(entries: Entries, loop: number): string | undefined {
  return lookUp(entries, String(loop + 1));
}

/** What stands in for each loop's written invariant and variant. An emptied invariant is true. */
export function ownWork({ invariants, variants, language }: State, loops: LoopHead[]): Own {
  return {
    invariants: loops.map((_, index) => {
      const text = typedFor(invariants, index);
      if (text === undefined) return null;
      return text.trim() ? text : LANGUAGE[language].truth;
    }),
    variants: loops.map((_, index) => typedFor(variants, index)?.trim() || null),
  };
}
