import type { Language, Method, Options, Span } from "../engine/types.ts";
import type { StepName } from "./step-name.ts";

export const METHODS = [
  "auto",
  "paper",
  "iteration",
  "distil",
  "derive",
] as const satisfies Method[];
export const LANGUAGES = ["imp", "c", "python", "dafny"] as const satisfies Language[];
export const VIEWS = ["steps", "ends", "compare", "try", "run", "bench"] as const;
export type View = (typeof VIEWS)[number];

export const BENCHES = ["terms", "supercompile", "distil", "prove"] as const;

export const MOST_ROUNDS = 40;

/** What is on show. A link holds all of it but `languageFrom`. */
export interface State {
  source: string;
  language: Language;
  /** Whether the language follows the text, came with it, or is the user's choice. */
  languageFrom: "text" | "origin" | "user";
  /** The function on show; empty for the first that has a loop. */
  function: string;
  method: Method;
  /** The most rounds that induction-iteration may take. */
  limit: number;
  view: View;
  /** Absent at the opening: the idea, or else the first step. */
  step: StepName | null;
  /**
   * Whose step that is, where the automatic method no longer goes as it first did: 1 for the first
   * release's route, and 2 for today's.
   */
  route: number;
  /** The loop that Compare follows, from 1; 0 for the first that is searched. */
  loop: number;
  /** The iteration that Compare has reached, or the row that Run has. */
  round: number;
  /** The user's own invariant for each loop, by source order from 1. */
  invariants: Entries;
  /** The user's own variants, likewise. */
  variants: Entries;
  /** The values that the program is run on, by name. */
  inputs: Entries;
  choices: string;
  bench: (typeof BENCHES)[number];
  /** What is on the bench: two terms to compare, an expression to transform, a statement to prove. */
  left: string;
  right: string;
  expression: string;
  statement: string;
  present: boolean;
  guess: boolean;
  embed: boolean;
}

export type Entries = [key: string, value: string][];
export type Update = (change: Partial<State>) => void;

export function lookUp(entries: Entries, key: string): string | undefined {
  return entries.find(([each]) => each === key)?.[1];
}

export function withEntry(entries: Entries, key: string, value: string): Entries {
  return [...entries.filter(([each]) => each !== key), [key, value]];
}

/** The engine detects a language that is left out, so a search need not wait to be told it. */
export function optionsOf(state: State): Options {
  return {
    method: state.method,
    iterationLimit: state.limit,
    total: false,
    language: state.languageFrom === "text" ? undefined : state.language,
    function: state.function || undefined,
  };
}

/** The program, for a question that does not depend on the chosen method. */
export function programOf(state: State): { source: string; options: Options } {
  return { source: state.source, options: optionsOf({ ...state, method: "auto", limit: 8 }) };
}

/** How much of its start and of its end a text keeps in becoming another. */
export function keptEnds(old: string, text: string): [start: number, end: number] {
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old[start] === text[start]) start++;
  let end = 0;
  while (start + end < shorter && old.at(-1 - end) === text.at(-1 - end)) end++;
  return [start, end];
}

export function spliced(text: string, { from, to }: Span, replacement: string): string {
  return text.slice(0, from) + replacement + text.slice(to);
}

/** The editor knows one line ending, and positions must agree with it. */
export function withPlainLineEndings(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
