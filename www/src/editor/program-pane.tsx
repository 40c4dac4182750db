import { useRef, useState } from "preact/hooks";
import { Message, summary } from "../controls/message.tsx";
import { useWindowEvent } from "../controls/use-window-event.ts";
import { ask, isRefusal } from "../engine/ask.ts";
import type { Diagnostic, Span } from "../engine/types.ts";
import type { Answer } from "../engine/use-answer.ts";
import { exampleWith } from "../state/gallery.ts";
import type { Session } from "../state/session.ts";
import { spliced } from "../state/state.ts";
import { Editor } from "./editor.tsx";
import { openFile, saveFile } from "./files.ts";
import type { EditorProps } from "./types.ts";

interface Props {
  session: Session;
  reading: Answer<"read">;
  span: Span | null;
  isEditorDue: boolean;
  onDrafts(): void;
}

export function ProgramPane({ session, reading, span, isEditorDue, onDrafts }: Props) {
  const { source } = session.state;
  const [selection, select] = useState<EditorProps["selection"]>();
  const picker = useRef<HTMLInputElement>(null);
  const diagnostics = (reading.refusal ?? reading.reply)?.diagnostics;
  const example = exampleWith(source);
  const isCurrent = reading.status === "done";
  useDroppedFile((file) => openFile(session, file));

  const show = ({ from, to }: Diagnostic) => isCurrent && select({ from, to });
  const mend = (diagnostic: Diagnostic) =>
    isCurrent && session.update({ source: spliced(source, diagnostic, diagnostic.fix ?? "") });
  const pick = (input: HTMLInputElement) => {
    const file = input.files?.[0];
    if (file) openFile(session, file);
    input.value = "";
  };

  return (
    <section class="program" aria-label="The program">
      <div class="pane-head">
        <h2>Program</h2>
        <button type="button" onClick={() => format(session)}>
          Format
        </button>
        <button type="button" onClick={() => picker.current?.click()}>
          Open
        </button>
        <button type="button" onClick={() => saveFile(source)}>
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
        onEdit={(edited) => session.update({ source: edited })}
        diagnostics={isCurrent ? diagnostics : undefined}
        span={span}
      />
      {example && (
        <p class="lesson">
          <b>{example.title}.</b> {example.teaches}
        </p>
      )}
      <ul class="diagnostics" aria-label="Errors and warnings" aria-live="polite">
        {diagnostics?.map((each, index) => (
          <li key={index} class={each.severity}>
            <button type="button" class="link" onClick={() => show(each)}>
              {each.severity === "error" ? "Error" : "Warning"}, line {each.line}
            </button>{" "}
            <Message text={each.message} />{" "}
            {each.fix !== null && (
              <button type="button" onClick={() => mend(each)}>
                {each.fix.trim() ? ["Fix: ", <code key="fix">{each.fix}</code>] : "Fix: remove it"}
              </button>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}

async function format(session: Session) {
  const { source } = session.state;
  try {
    const reply = await ask({ kind: "format", source });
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
