import type { Aside, Derivation, Formula, Picture, Step } from "../engine/types.ts";
import { holds } from "./route.ts";

/** Steps of these kinds only lead to the next approximation, so they are not listed. */
const ROUTINE: Picture["kind"][] = ["exit", "wlp", "simplification", "embedding", "generalisation"];

/** A stage, or a search inside one. */
export interface Section {
  title: string;
  /** Its first and last steps. */
  first: number;
  last: number;
  entries: (Section | Entry)[];
}

export interface Entry {
  step: number;
  heading: string;
  approximation?: { number: number; formula: Formula };
  /** The folded steps that it stands for. */
  aside?: Aside;
  /** The search that is drawn here, and all the steps that the drawing stands for. */
  graph?: { search: number; steps: number[] };
}

/** The run as a table of contents: stages, the searches in them, and the searches in those. */
export function sectionsOf({ steps, searches }: Derivation, folded: Aside[]): (Section | Entry)[] {
  const stages: (Section | Entry)[] = [];
  const opened = new Map<number, Section>();
  const graphs = new Map<number, number[]>();
  const hasSeveralLoops = searches.some((search) => search.loop !== searches[0]?.loop);

  const stageOf = ({ stage }: Step, index: number): Section => {
    let section = stages.at(-1);
    if (!section || !("entries" in section) || section.title !== stage.name) {
      section = { title: stage.name, first: index, last: index, entries: [] };
      stages.push(section);
      opened.clear();
    }
    section.last = index;
    return section;
  };

  const searchOf = (id: number | null, stage: Section, index: number): Section => {
    const search = searches[id ?? -1];
    if (id === null || !search || !hasSeveralLoops) return stage;
    const outer = searchOf(search.parent, stage, index);
    let section = opened.get(id);
    if (!section) {
      const title = `${search.parent === null ? "Loop" : "Inner loop"} on line ${search.line}`;
      section = { title, first: index, last: index, entries: [] };
      opened.set(id, section);
      outer.entries.push(section);
    }
    section.last = index;
    return section;
  };

  steps.forEach((step, index) => {
    const aside = folded.find((each) => holds(each, index));
    if (aside) {
      if (index > aside.first || aside.kind === "pass" || aside.kind === "idle") return;
      const outer = searches[step.search ?? -1]?.parent ?? null;
      const list =
        aside.kind === "search" ? searchOf(outer, stageOf(step, index), index).entries : stages;
      list.push({ step: index, heading: aside.title, aside });
      return;
    }
    const { entries } = searchOf(step.search, stageOf(step, index), index);
    const entry = { step: index, heading: step.heading };
    const approximations = searches[step.search ?? -1]?.approximations ?? [];
    const last = approximations.at(-1)?.step ?? -1;
    // Induction-iteration's approximations only pile up, and make no graph.
    const isDrawn = approximations.length > 1 && steps[last]?.picture.kind !== "iteration";
    if (step.search !== null && isDrawn && (index <= last || step.picture.kind === "renaming")) {
      const drawn = graphs.get(step.search) ?? [];
      if (drawn.length === 0) {
        graphs.set(step.search, drawn);
        entries.push({ ...entry, graph: { search: step.search, steps: drawn } });
      }
      drawn.push(index);
      return;
    }
    const made = approximations
      .map((each, place) => ({ ...each, number: place + 1 }))
      .filter((each) => each.step === index);
    entries.push(...made.map((approximation) => ({ ...entry, approximation })));
    if (made.length === 0 && !ROUTINE.includes(step.picture.kind)) entries.push(entry);
  });
  return stages;
}

/** The step of the last entry that has been reached. */
export function latestEntry(sections: (Section | Entry)[], reached: number): number {
  const steps = sections.flatMap((each) => {
    if ("entries" in each) return latestEntry(each.entries, reached);
    return each.aside ? [] : (each.graph?.steps ?? each.step);
  });
  return Math.max(-1, ...steps.filter((step) => step <= reached));
}
