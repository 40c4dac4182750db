import { useMemo, useRef, useState } from "preact/hooks";
import { Missing } from "../controls/progress.tsx";
import { usePart } from "../controls/use-part.ts";
import type { Diagnostic } from "../engine/types.ts";
import { PlainEditor } from "./plain-editor.tsx";
import type { EditorProps, Handover } from "./types.ts";

interface Props extends EditorProps {
  /** Absent while those for this text are awaited. */
  diagnostics: Diagnostic[] | undefined;
  /** Whether to fetch CodeMirror even if nobody has touched the program. */
  isDue: boolean;
}

/** CodeMirror is most of the page's own weight, so a plain editor serves until it has come. */
export function Editor({ isDue, diagnostics, ...shared }: Props) {
  const [isTouched, setTouched] = useState(false);
  // Taking the field away would cut short a character that is being composed.
  const [isComposing, setComposing] = useState(false);
  const field = useRef<HTMLTextAreaElement>(null);
  const columns = useMemo(() => longestLine(shared.source), [shared.source]);
  const { code, hasFailed } = usePart(() => import("./full-editor.tsx"), isDue || isTouched);
  const { earlier, noteTyped } = useEarlierTexts(shared.source, !code);
  return (
    <>
      <div class="editor" style={{ "--columns": columns }}>
        {code && !isComposing ? (
          <code.FullEditor
            {...shared}
            diagnostics={diagnostics}
            handover={field.current && handoverFrom(field.current, earlier)}
          />
        ) : (
          <PlainEditor
            {...shared}
            onEdit={(text) => {
              noteTyped(text);
              shared.onEdit(text);
            }}
            field={field}
            onTouch={() => setTouched(true)}
            onComposing={setComposing}
          />
        )}
      </div>
      {hasFailed && <Missing what="The full editor" hasFailed />}
    </>
  );
}

/** The texts that undoing goes back through: the first, and those around each change that was not typed. */
function useEarlierTexts(source: string, isRecording: boolean) {
  const earlier = useRef([source]);
  const latest = useRef(source);
  if (isRecording && source !== latest.current) earlier.current.push(latest.current, source);
  latest.current = source;
  const noteTyped = (text: string) => {
    latest.current = text;
  };
  return { earlier: earlier.current, noteTyped };
}

function longestLine(source: string): number {
  return source.split("\n").reduce((most, line) => Math.max(most, line.length), 0);
}

function handoverFrom(field: HTMLTextAreaElement, earlier: string[]): Handover {
  const hasFocus = document.activeElement === field;
  const { selectionStart: start, selectionEnd: end, selectionDirection } = field;
  const [anchor, head] = selectionDirection === "backward" ? [end, start] : [start, end];
  const scrollTop = field.closest(".plain-editor")?.scrollTop ?? 0;
  return { earlier, anchor, head, hasFocus, scrollTop };
}
