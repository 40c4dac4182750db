import type { Derivation, Step } from "../engine/types.ts";

/** A step, named by what it is, so that the name outlives an edit or a new engine. */
export interface StepName {
  /** From 1; 0 for a step about no loop. */
  loop: number;
  /** From 1; 0 for a step outside a search. */
  approximation: number;
  kind: string;
  /** Which of the steps that agree in all the above, from 1. */
  occurrence: number;
}

export function nameOfStep(steps: Step[], index: number): StepName | null {
  const step = steps[index];
  if (!step) return null;
  const place = placeOf(step);
  const alike = steps.slice(0, index + 1).filter((each) => distance(place, placeOf(each)) === 0);
  return { ...place, occurrence: alike.length };
}

/** The step of just that name. */
export function stepNamed(steps: Step[], name: StepName): number | undefined {
  const alike = [...steps.entries()].filter(([, step]) => distance(name, placeOf(step)) === 0);
  return alike[name.occurrence - 1]?.[0];
}

/** That, or for a closed form that is no longer found, the step at which its search stops. */
export function counterpart(steps: Step[], name: StepName): number | undefined {
  const named = stepNamed(steps, name);
  if (named !== undefined || name.kind !== "closedForm") return named;
  const defined = stepNamed(steps, { ...name, kind: "definition" });
  return defined !== undefined && steps[defined + 1]?.picture.kind === "stuck"
    ? defined + 1
    : undefined;
}

/** The step of that name, or else the nearest: the same kind counts most, then the same loop. */
export function findStep(steps: Step[], name: StepName): number {
  const distances = steps.map((step) => distance(name, placeOf(step)));
  const least = Math.min(...distances);
  const nearest = [...distances.keys()].filter((index) => distances[index] === least);
  return counterpart(steps, name) ?? nearest[Math.min(name.occurrence, nearest.length) - 1] ?? 0;
}

/** Whether the two routes have parted by this step, so that its name must say which it is on. */
export function isParted({ departure }: Derivation, index: number | undefined): boolean {
  return departure !== null && (index === undefined || index >= departure);
}

type Place = Omit<StepName, "occurrence">;

function placeOf(step: Step): Place {
  return {
    loop: step.loop === null ? 0 : step.loop + 1,
    approximation: step.approximation ?? 0,
    kind: step.picture.kind,
  };
}

function distance(one: Place, other: Place): number {
  const apart = Math.abs(one.approximation - other.approximation);
  return (one.kind === other.kind ? 0 : 1e6) + (one.loop === other.loop ? 0 : 1e3) + apart;
}
