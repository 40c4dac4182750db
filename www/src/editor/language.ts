import {
  HighlightStyle,
  indentService,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { Language } from "../engine/types.ts";
import { LEXICONS } from "./lexicons.ts";
import { firstWord, type Scan } from "./words.ts";

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "source-keyword" },
  { tag: tags.comment, class: "source-comment" },
  { tag: tags.annotation, class: "source-annotation" },
]);

/** A new line stands under the last, and further in if that opens a block. */
const indentation = indentService.of((context, position) => {
  const { text, from } = context.lineAt(position, -1);
  return context.lineIndent(from, -1) + (/[:{]\s*$/.test(text) ? context.unit : 0);
});

export function support(language: Language): Extension {
  const isPython = language === "python";
  const words = StreamLanguage.define<Scan>({
    languageData: { commentTokens: { line: isPython ? "#" : "//" } },
    startState: () => ({}),
    token(stream, scan) {
      const { length, kind } = firstWord(stream.string.slice(stream.pos), scan, LEXICONS[language]);
      stream.pos += length;
      return kind;
    },
  });
  return [words, syntaxHighlighting(colours), indentation, indentUnit.of(isPython ? "    " : "  ")];
}
