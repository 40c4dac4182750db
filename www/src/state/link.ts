/** Format 1 of the address's fragment, as docs/playground.md describes it. It never changes. */

import { BadLink, damaged, MOST_BYTES, unpack } from "./packing.ts";
import {
  BENCHES,
  type Entries,
  LANGUAGES,
  METHODS,
  MOST_ROUNDS,
  type State,
  VIEWS,
  withPlainLineEndings,
} from "./state.ts";
import type { StepName } from "./step-name.ts";

/** What a link means by leaving a field out. Released links rely on these values. */
export const UNSTATED: Omit<State, "source"> = {
  language: "imp",
  languageFrom: "origin",
  function: "",
  method: "auto",
  limit: 8,
  view: "steps",
  step: null,
  route: 1,
  loop: 0,
  round: 0,
  invariants: [],
  variants: [],
  inputs: [],
  choices: "",
  bench: "terms",
  left: "x + 1 = n /\\ y * k = k ^ n",
  right: "x + (1 + 1) = n /\\ y * (k * k) = k ^ n",
  expression: "(x + y) + z",
  statement: "2 * sum n = n * (n + 1) WHERE sum m = IF m = 0 THEN 0 ELSE m + sum (m - 1)",
  present: false,
  guess: false,
  embed: false,
};

const PLAIN = [
  "method",
  "limit",
  "language",
  "function",
  "view",
  "loop",
  "round",
  "bench",
] as const;
export const TEXTS = ["choices", "left", "right", "expression", "statement"] as const;
const SWITCHES = ["present", "guess", "embed"] as const;

export type ProgramField = ["example", name: string] | ["program", packed: string];

type Program = Pick<State, "source" | "language">;
type Examples = (name: string) => Program | undefined;

export function writeLink(state: State, program: ProgramField): string {
  const fields: Entries = [[...program]];
  for (const key of [...PLAIN, ...TEXTS]) {
    if (state[key] !== UNSTATED[key]) fields.push([key, String(state[key])]);
  }
  if (state.step) fields.push(["step", writeStep(state.step)]);
  if (state.step && state.route !== UNSTATED.route) fields.push(["route", String(state.route)]);
  for (const [loop, text] of state.invariants) fields.push([`invariant.${loop}`, text]);
  for (const [loop, text] of state.variants) fields.push([`variant.${loop}`, text]);
  for (const [name, value] of state.inputs) fields.push([`input.${name}`, value]);
  for (const key of SWITCHES) {
    if (state[key]) fields.push([key, "1"]);
  }
  // The version comes last, so a link that was cut short anywhere is known by its absence.
  fields.push(["v", "1"]);
  return `#${new URLSearchParams(fields).toString().replaceAll("*", "%2A")}`;
}

/** Throws a `BadLink`, and nothing else, if the fragment is not a whole link of this format. */
export function readLink(fragment: string, example: Examples): State {
  if (fragment.length > 4 * MOST_BYTES) throw new BadLink("This link is too long to be opened.");
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  checkVersion(fields.get("v"));
  const { source, language } = readProgram(fields, example);
  const state: State = {
    ...UNSTATED,
    source,
    language: readChoice(fields, "language", LANGUAGES) ?? language,
    function: fields.get("function") ?? UNSTATED.function,
    method: readChoice(fields, "method", METHODS) ?? UNSTATED.method,
    view: readChoice(fields, "view", VIEWS) ?? UNSTATED.view,
    limit: readNumber(fields, "limit", 1, MOST_ROUNDS) ?? UNSTATED.limit,
    bench: readChoice(fields, "bench", BENCHES) ?? UNSTATED.bench,
    loop: readNumber(fields, "loop", 0, 9999) ?? UNSTATED.loop,
    round: readNumber(fields, "round", 0, 9999) ?? UNSTATED.round,
    step: readStep(fields.get("step")),
    route: readNumber(fields, "route", 1, 2) ?? UNSTATED.route,
    invariants: readEntries(fields, "invariant."),
    variants: readEntries(fields, "variant."),
    inputs: readEntries(fields, "input."),
  };
  for (const key of TEXTS) state[key] = fields.get(key) ?? UNSTATED[key];
  for (const key of SWITCHES) state[key] = readChoice(fields, key, ["0", "1"]) === "1";
  return state;
}

function checkVersion(version: string | null) {
  if (!version) {
    throw new BadLink("This link is cut off: it should end in “v=1”. Copy the whole of it again.");
  }
  if (version === "1") return;
  if (!/^[1-9]\d*$/.test(version)) throw damaged("version");
  throw new BadLink("This link was made by a newer Loopstill. Reload, or open it on a newer copy.");
}

function readProgram(fields: URLSearchParams, example: Examples): Program {
  const packed = fields.get("program");
  if (packed !== null) {
    return { source: withPlainLineEndings(unpack(packed)), language: UNSTATED.language };
  }
  const name = fields.get("example");
  if (name === null) throw damaged("program");
  const program = example(name);
  if (program) return program;
  throw new BadLink(
    `This link names an example, “${name.slice(0, 40)}”, that is not here. ` +
      "It may be damaged, or from a newer Loopstill.",
  );
}

function readChoice<T extends string>(fields: URLSearchParams, key: string, choices: readonly T[]) {
  if (!fields.has(key)) return undefined;
  const choice = choices.find((each) => each === fields.get(key));
  if (choice === undefined) throw damaged(`“${key}”`);
  return choice;
}

function readNumber(fields: URLSearchParams, key: string, least: number, most: number) {
  const digits = fields.get(key);
  if (digits === null) return undefined;
  const value = Number(digits);
  if (!/^\d+$/.test(digits) || value < least || value > most) throw damaged(`“${key}”`);
  return value;
}

function readEntries(fields: URLSearchParams, prefix: string): Entries {
  return [...fields]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]) => [key.slice(prefix.length), value]);
}

function writeStep({ loop, approximation, kind, occurrence }: StepName): string {
  return [loop, approximation, kind, ...(occurrence > 1 ? [occurrence] : [])].join(".");
}

function readStep(text: string | null): StepName | null {
  if (text === null) return null;
  const parts = /^(\d{1,6})\.(\d{1,6})\.([a-zA-Z]+)(?:\.([1-9]\d{0,5}))?$/.exec(text);
  if (!parts) throw damaged("“step”");
  const [, loop, approximation, kind = "", occurrence = 1] = parts;
  return {
    loop: Number(loop),
    approximation: Number(approximation),
    kind,
    occurrence: Number(occurrence),
  };
}
