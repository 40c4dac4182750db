import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic as Squiggle, setDiagnostics } from "@codemirror/lint";
import { Annotation } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Diagnostic, Span } from "../engine/types.ts";
import { language } from "./language.ts";
import { lightUp, lit } from "./lit.ts";
import { theme } from "./theme.ts";

/** Marks a change that came from the page's state, and so need not be reported to it. */
const fromOutside = Annotation.define<boolean>();

interface Props {
  view: RefObject<EditorView | null>;
  source: string;
  onEdit(source: string): void;
  /** Absent while those for this text are awaited. */
  diagnostics: Diagnostic[] | undefined;
  span: Span | null;
}

export function Editor({ view, source, onEdit, diagnostics, span }: Props) {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    view.current = new EditorView({
      doc: source,
      parent: parent.current ?? undefined,
      extensions: extensions(onEdit),
    });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || editor.state.doc.toString() === source) return;
    editor.dispatch({
      changes: { from: 0, to: editor.state.doc.length, insert: source },
      annotations: [fromOutside.of(true), isolateHistory.of("full")],
    });
  }, [source]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || !diagnostics) return;
    const squiggles = diagnostics.map((each) => squiggle(each, editor.state.doc.length));
    editor.dispatch(setDiagnostics(editor.state, squiggles));
  }, [diagnostics]);

  useLayoutEffect(() => {
    if (view.current) lightUp(view.current, span);
  }, [span?.from, span?.to, source]);

  return <div class="editor" ref={parent} />;
}

function extensions(onEdit: (source: string) => void) {
  return [
    lineNumbers(),
    history(),
    bracketMatching(),
    highlightSpecialChars(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    language,
    lit,
    theme,
    EditorView.lineWrapping,
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      const isOwn = !transactions.some((each) => each.annotation(fromOutside));
      if (docChanged && isOwn) onEdit(state.doc.toString());
    }),
  ];
}

/** Left to itself, Chromium carries the old text's colour over in an inline style, against the policy. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  if (inputType !== "insertText" || !data || state.selection.main.empty) return false;
  view.dispatch(state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

function squiggle({ from, to, severity, message }: Diagnostic, length: number): Squiggle {
  return {
    from: Math.min(from, length),
    to: Math.min(to, length),
    severity: severity === "note" ? "info" : severity,
    message,
  };
}
