import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { summary } from "../controls/message.tsx";
import { useWindowEvent } from "../controls/use-window-event.ts";
import { ask, isRefusal } from "../engine/ask.ts";
import type { Diagnostic, Span } from "../engine/types.ts";
import type { Answer } from "../engine/use-answer.ts";
import { exampleWith, OPENING } from "../state/gallery.ts";
import type { Session } from "../state/session.ts";
import { programOf } from "../state/state.ts";
import { Diagnostics } from "./diagnostics.tsx";
import { Editor } from "./editor.tsx";
import { openFile, saveFile } from "./files.ts";
import { Reading } from "./reading.tsx";
import type { EditorProps } from "./types.ts";

const NONE: Diagnostic[] = [];

interface Props {
  session: Session;
  reading: Answer<"read">;
  /** What is to be said of the text once it has been judged. */
  judged: Diagnostic[] | undefined;
  span: Span | null;
  isEditorDue: boolean;
  onDrafts(): void;
}

export function ProgramPane({ session, reading, judged, span, isEditorDue, onDrafts }: Props) {
  const { state, update } = session;
  const { source, language } = state;
  const [selection, select] = useState<EditorProps["selection"]>();
  const picker = useRef<HTMLInputElement>(null);
  const isBlank = !source.trim();
  const { reply, refusal } = reading;
  const read = isBlank || refusal ? undefined : reply;
  const diagnostics = isBlank ? NONE : (judged ?? (refusal ?? reply)?.diagnostics);
  const example = exampleWith(source);
  const isCurrent = reading.status === "done";
  useDroppedFile((file) => openFile(session, file));

  // An empty page is there to be typed on.
  useLayoutEffect(() => {
    if (isBlank) select({ from: 0, to: 0 });
  }, [isBlank]);

  const startNew = () => {
    session.open({ ...OPENING, source: "", languageFrom: "text" });
    select({ from: 0, to: 0 });
  };
  const pick = (input: HTMLInputElement) => {
    const file = input.files?.[0];
    if (file) openFile(session, file);
    input.value = "";
  };

  return (
    <section class={isBlank ? "program blank" : "program"} aria-label="The program">
      <div class="pane-head">
        <h2>Program</h2>
        {language === "imp" && (
          <button type="button" onClick={() => format(session)}>
            Format
          </button>
        )}
        <button type="button" onClick={startNew}>
          New
        </button>
        <button type="button" onClick={() => picker.current?.click()}>
          Open
        </button>
        <button type="button" onClick={() => saveFile(state)}>
          Save
        </button>
        <button type="button" onClick={onDrafts}>
          Drafts
        </button>
        <input type="file" hidden ref={picker} onChange={(event) => pick(event.currentTarget)} />
      </div>
      <Editor
        isDue={isEditorDue}
        selection={selection}
        source={source}
        language={language}
        onEdit={session.edit}
        diagnostics={isCurrent ? diagnostics : undefined}
        span={span}
      />
      <Reading state={state} update={update} reading={read?.reading} />
      {example && (
        <p class="lesson">
          <b>{example.title}.</b> {example.teaches}
        </p>
      )}
      <Diagnostics
        diagnostics={diagnostics ?? []}
        state={state}
        update={(change) => isCurrent && update(change)}
        onShow={({ from, to }) => isCurrent && select({ from, to })}
      />
    </section>
  );
}

async function format(session: Session) {
  const { source } = session.state;
  try {
    const reply = await ask({ kind: "format", ...programOf(session.state) });
    if (isRefusal(reply)) throw new Error(summary(reply.diagnostics));
    if (session.state.source === source) session.update({ source: reply.text });
  } catch (error) {
    session.report(`The program was not formatted. ${(error as Error).message}`);
  }
}

/** Takes a file dropped anywhere, before the editor can paste it or the browser leave the page. */
function useDroppedFile(onFile: (file: File) => void) {
  useWindowEvent("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  const onDrop = (event: DragEvent) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    onFile(file);
  };
  useWindowEvent("drop", onDrop, true);
}
