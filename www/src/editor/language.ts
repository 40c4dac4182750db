import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const KEYWORDS =
  /^(skip|if|then|else|while|do|begin|end|var|where|case|of|all|ex|od|done|fi|for|requires|ensures|invariant)$/i;

/** Colours words and comments. Reading the program is the engine's job. */
const words = StreamLanguage.define<{ closing: string | null }>({
  languageData: { commentTokens: { line: "//" } },
  startState: () => ({ closing: null }),
  token(stream, state) {
    if (!state.closing && stream.match("/*")) state.closing = "*/";
    if (!state.closing && stream.match("(*")) state.closing = "*)";
    if (state.closing) {
      if (stream.skipTo(state.closing) && stream.match(state.closing)) state.closing = null;
      else stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^(\/\/|#).*/)) return "comment";
    if (stream.match(/^[\p{L}\d_']+/u)) return KEYWORDS.test(stream.current()) ? "keyword" : null;
    return /[{}]/.test(stream.next() ?? "") ? "brace" : null;
  },
});

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.brace], color: "var(--accent)", fontWeight: "700" },
  { tag: tags.comment, color: "var(--muted)" },
]);

export const language = [words, syntaxHighlighting(colours)];
