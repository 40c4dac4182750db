/** A search as a process graph, read from its recorded steps. */

import type { Derivation, Formula, Step } from "../engine/types.ts";

/** An arrow back to an earlier approximation, by its number, and the step that finds it. */
export interface Arc {
  to: number;
  step: number;
}

/** How one approximation leads to the next: a label for the drawing, and the same in full. */
interface Move {
  label: string;
  told: string;
}

export interface SearchNode {
  number: number;
  formula: Formula;
  /** The step that produced it. */
  step: number;
  move: Move;
  whistle: Arc | undefined;
  fold: Arc | undefined;
}

export function nodesOfSearch({ steps, searches }: Derivation, search: number): SearchNode[] {
  const own = [...steps.entries()].filter(([, step]) => step.search === search);
  const approximations = searches[search]?.approximations ?? [];
  const nodes = approximations.map(({ formula, step }, place): SearchNode => {
    const after = approximations[place - 1]?.step ?? -1;
    const leading = own.filter(([index]) => after < index && index <= step);
    const move = moveOf(leading.map(([, each]) => each));
    return { number: place + 1, formula, step, move, whistle: undefined, fold: undefined };
  });
  for (const [step, { picture }] of own) {
    if (picture.kind !== "embedding" && picture.kind !== "renaming") continue;
    const node = nodes[picture.later - 1];
    if (!node) continue;
    if (picture.kind === "renaming") node.fold = { to: picture.earlier, step };
    else {
      const check = picture.checks[picture.shown];
      // An embedding that the search passes over, to drive on, blows no whistle.
      const isHeeded = steps[step + 1]?.picture.kind === "generalisation";
      if (check?.holds && isHeeded) node.whistle = { to: check.earlier, step };
    }
  }
  return nodes;
}

/** Whether the distiller, and not only the simplifier, rewrote something in this step. */
export function isDistilled({ picture }: Step): boolean {
  if (picture.kind !== "simplification") return false;
  return picture.paths.some(({ laws }) => laws.some(({ basis }) => basis.kind === "distillation"));
}

function moveOf(steps: Step[]): Move {
  const has = (kind: Step["picture"]["kind"]) => steps.some(({ picture }) => picture.kind === kind);
  const distils = steps.some(isDistilled);
  const simplifies = has("simplification");
  const how = distils ? ", distilled and simplified" : simplifies ? ", simplified" : "";
  if (has("exit")) return { label: "", told: `The exit${how}` };
  if (has("wlp") || simplifies) {
    const joins = has("generalisation");
    const moves = [
      "drive back",
      distils && "distil",
      simplifies && "simplify",
      joins && "join paths",
    ];
    return {
      label: moves.filter(Boolean).join(", "),
      told: `Driven back through the body${how}${joins ? ", with its paths generalised" : ""}`,
    };
  }
  if (has("generalisation")) return { label: "generalise", told: "Generalised" };
  const heading = steps.at(-1)?.heading ?? "";
  return { label: heading.toLowerCase(), told: heading };
}
