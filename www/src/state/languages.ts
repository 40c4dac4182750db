import type { Language } from "../engine/types.ts";

/** Each language's name, the ending of a file that is saved in it, and its assertion that says nothing. */
export const LANGUAGE: Record<Language, { name: string; ending: string; truth: string }> = {
  imp: { name: "Plain notation", ending: ".imp", truth: "True" },
  c: { name: "C or Java", ending: ".c", truth: "\\true" },
  python: { name: "Python", ending: ".py", truth: "True" },
  dafny: { name: "Dafny", ending: ".dfy", truth: "true" },
};
