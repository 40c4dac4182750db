import type { Method, Options, Span } from "../engine/types.ts";
import type { StepName } from "./step-name.ts";

export const METHODS = ["auto", "paper", "iteration"] as const satisfies Method[];
export const VIEWS = ["steps", "compare", "try", "run", "bench"] as const;
export type View = (typeof VIEWS)[number];

export const BENCHES = ["terms", "supercompile", "distil", "prove"] as const;

export const MOST_ROUNDS = 40;

/** Everything that a link holds. */
export interface State {
  source: string;
  method: Method;
  /** The most rounds that induction-iteration may take. */
  limit: number;
  view: View;
  /** Absent at the first step. */
  step: StepName | null;
  /** The loop that Compare follows, from 1; 0 for the first that is searched. */
  loop: number;
  /** The iteration that Compare has reached. */
  round: number;
  /** The user's own invariant for each loop, by source order from 1. */
  invariants: Entries;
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

export function optionsOf({ method, limit }: Pick<State, "method" | "limit">): Options {
  return { method, iterationLimit: limit };
}

export function spliced(text: string, { from, to }: Span, replacement: string): string {
  return text.slice(0, from) + replacement + text.slice(to);
}

/** The editor knows one line ending, and positions must agree with it. */
export function withPlainLineEndings(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
