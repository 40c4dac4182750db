import type { RefObject } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Span } from "../engine/types.ts";
import type { EditorProps } from "./types.ts";
import { firstWord, type Lexicon, PLAIN, type Scan } from "./words.ts";

/** Only so many characters are listed. The field holds them all. */
const MOST_LISTED = 5000;
/** The other languages' words come with CodeMirror. */
const COLOURLESS: Lexicon = { keyword: /^$/, remark: /^$/, blocks: [] };

interface Props extends EditorProps {
  field: RefObject<HTMLTextAreaElement | null>;
  onTouch(): void;
  onComposing(isComposing: boolean): void;
}

/** Stands in for CodeMirror: a listing that looks like it, under a field that shows once it has focus. */
export function PlainEditor(props: Props) {
  const { source, language, span, selection, field, onEdit, onTouch, onComposing } = props;
  const lines = useMemo(
    () => linesOf(source.slice(0, MOST_LISTED), span, language === "imp" ? PLAIN : COLOURLESS),
    [source, span, language],
  );
  // A field puts its cursor at the end of a new text, and CodeMirror at the start.
  useLayoutEffect(() => field.current?.setSelectionRange(0, 0), []);
  useLayoutEffect(() => {
    if (!selection) return;
    field.current?.focus();
    field.current?.setSelectionRange(selection.from, selection.to);
  }, [selection]);
  return (
    <div class="plain-editor" style={{ "--digits": String(source.split("\n").length).length }}>
      <div>
        <ol aria-hidden="true" class={source.length > MOST_LISTED ? "cut" : ""}>
          {lines.map((line, index) => (
            <li key={index}>
              {line.map(({ text, look }, place) => (
                <span key={place} class={look}>
                  {text}
                </span>
              ))}
            </li>
          ))}
        </ol>
        <textarea
          ref={field}
          aria-label="Program"
          value={source}
          spellcheck={false}
          autocapitalize="off"
          onInput={(event) => onEdit(event.currentTarget.value)}
          onFocus={onTouch}
          onCompositionStart={() => onComposing(true)}
          onCompositionEnd={() => onComposing(false)}
        />
      </div>
    </div>
  );
}

/** Each line as stretches of one look. */
function linesOf(source: string, lit: Span | null, lexicon: Lexicon) {
  const scan: Scan = {};
  let position = 0;
  return source.split("\n").map((line) => {
    const stretches: { text: string; look: string }[] = [];
    for (let rest = line; rest; ) {
      const { length, kind } = firstWord(rest, scan, lexicon);
      const isLit = lit && lit.from <= position && position < lit.to;
      const look = `${kind ? `source-${kind}` : ""} ${isLit ? "source-lit" : ""}`;
      const last = stretches.at(-1);
      if (last?.look === look) last.text += rest.slice(0, length);
      else stretches.push({ text: rest.slice(0, length), look });
      rest = rest.slice(length);
      position += length;
    }
    position++;
    return stretches;
  });
}
