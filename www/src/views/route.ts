import type { Aside, Story } from "../engine/types.ts";

/** The place of the idea, which comes before every step. */
export const IDEA = -1;

export function holds({ first, last }: Aside, index: number): boolean {
  return first <= index && index <= last;
}

export function lengthOf({ first, last }: Aside): string {
  return first === last ? "1 step" : `${last - first + 1} steps`;
}

/** The places of the steps that are told one by one: the route, and the aside that is open. */
export function routeOf({ asides }: Story, count: number, open?: Aside): number[] {
  const closed = asides.filter((aside) => aside !== open);
  const places = Array.from({ length: count }, (_, index) => index);
  return places.filter((index) => !closed.some((aside) => holds(aside, index)));
}

/** The asides that lie between this step and the one before it on the route. */
export function asidesBefore({ asides }: Story, index: number): Aside[] {
  const passed: Aside[] = [];
  for (const aside of asides.toReversed()) {
    if (aside.last + 1 === (passed[0]?.first ?? index)) passed.unshift(aside);
  }
  return passed;
}
