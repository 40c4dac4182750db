import { createContext } from "preact";
import type { Derivation, Path } from "../engine/types.ts";

const PALETTE_SIZE = 6;

/** The classes that set some places of a formula apart. */
export type Marks = ReadonlyMap<string, string>;
export const NO_MARKS: Marks = new Map();

export const ROOT = "";

export function childKey(parent: string, index: number): string {
  return `${parent}/${index}`;
}

export function keyOf(path: Path): string {
  return path.reduce(childKey, ROOT);
}

export function marking(paths: Path[], className: string): Marks {
  return new Map(paths.map((path) => [keyOf(path), className]));
}

/** The colour of each generalisation variable in the run on show. */
export const Colours = createContext<Derivation["colours"]>({});

/** The classes of a generalisation variable; none for any other name. */
export function colourOf(colours: Derivation["colours"], name: string): string {
  const colour = Object.hasOwn(colours, name) ? colours[name] : undefined;
  return colour === undefined ? "" : `general colour-${colour % PALETTE_SIZE}`;
}
