import type { Language } from "../engine/types.ts";
import { type Lexicon, PLAIN } from "./words.ts";

const oneOf = (words: string) => new RegExp(`^(${words.replaceAll(" ", "|")})$`);

const COMMON = "if else while for break continue return assert assume";
/** A comment, or a line in one, that opens with a word of the specification. */
const CLAUSE =
  /^[\s/*#"']*(@|(pre|post)(-?condition)?\s*:|(requires|ensures|(loop[ _])?(in)?variant|decreases)\b)/i;

export const LEXICONS: Record<Language, Lexicon> = {
  imp: PLAIN,
  c: {
    keyword: oneOf(
      `${COMMON} do switch case default goto int long short char unsigned signed void bool boolean ` +
        "size_t const static extern class public private final new true false",
    ),
    remark: /^\/\//,
    blocks: [["/*", "*/"]],
    annotation: CLAUSE,
  },
  python: {
    keyword: oneOf(`${COMMON} def elif in not and or pass import from lambda True False None`),
    remark: /^#/,
    blocks: [
      ['"""', '"""'],
      ["'''", "'''"],
    ],
    annotation: CLAUSE,
  },
  dafny: {
    keyword: oneOf(
      `${COMMON} method function predicate lemma returns requires ensures invariant decreases ` +
        "modifies reads var ghost then to downto forall exists in new old int nat bool array seq " +
        "multiset true false",
    ),
    remark: /^\/\//,
    blocks: [["/*", "*/"]],
  },
};
