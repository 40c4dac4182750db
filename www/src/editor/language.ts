import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { firstWord, type Scan } from "./words.ts";

const words = StreamLanguage.define<Scan>({
  languageData: { commentTokens: { line: "//" } },
  startState: () => ({ closing: undefined }),
  token(stream, scan) {
    const { length, kind } = firstWord(stream.string.slice(stream.pos), scan);
    stream.pos += length;
    return kind;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "source-keyword" },
  { tag: tags.comment, class: "source-comment" },
]);

export const language = [words, syntaxHighlighting(colours)];
