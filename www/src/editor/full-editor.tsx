import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic as Squiggle, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Diagnostic } from "../engine/types.ts";
import { keptEnds } from "../state/state.ts";
import { support } from "./language.ts";
import { lightUp, lit } from "./lit.ts";
import { theme } from "./theme.ts";
import type { EditorProps, Handover } from "./types.ts";

/** Marks a change that came from the page's state, and so need not be reported to it. */
const fromOutside = Annotation.define<boolean>();
const languageSupport = new Compartment();

interface Props extends EditorProps {
  diagnostics: Diagnostic[] | undefined;
  /** It is read once, at the start. */
  handover: Handover | null;
}

export function FullEditor(props: Props) {
  const { source, language, onEdit, diagnostics, span, selection, handover } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  const selected = useRef(selection);

  useLayoutEffect(() => {
    const editor = new EditorView({
      doc: handover?.earlier[0] ?? source,
      parent: parent.current ?? undefined,
      extensions: extensions(onEdit),
    });
    view.current = editor;
    for (const text of [...(handover?.earlier ?? []), source]) showText(editor, text);
    if (handover) takeOver(editor, handover);
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    if (view.current) showText(view.current, source);
  }, [source]);

  useLayoutEffect(() => {
    view.current?.dispatch({ effects: languageSupport.reconfigure(support(language)) });
  }, [language]);

  useLayoutEffect(() => {
    if (!selection || selection === selected.current) return;
    const { from: anchor, to: head } = selection;
    view.current?.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    view.current?.focus();
  }, [selection]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || !diagnostics) return;
    const squiggles = diagnostics.map((each) => squiggle(each, editor.state.doc.length));
    editor.dispatch(setDiagnostics(editor.state, squiggles));
  }, [diagnostics]);

  useLayoutEffect(() => {
    if (view.current) lightUp(view.current, span);
  }, [span?.from, span?.to, source]);

  return <div class="full-editor" ref={parent} />;
}

/** Changes only what differs, so that the cursor stays where it was. */
function showText(editor: EditorView, text: string) {
  const old = editor.state.doc.toString();
  if (old === text) return;
  const [from, kept] = keptEnds(old, text);
  editor.dispatch({
    changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
    annotations: [fromOutside.of(true), isolateHistory.of("full")],
  });
}

function takeOver(editor: EditorView, { anchor, head, hasFocus, scrollTop }: Handover) {
  editor.scrollDOM.scrollTop = scrollTop;
  const within = (position: number) => Math.min(position, editor.state.doc.length);
  editor.dispatch({ selection: { anchor: within(anchor), head: within(head) } });
  if (hasFocus) editor.focus();
}

function extensions(onEdit: (source: string) => void) {
  return [
    lineNumbers(),
    history(),
    bracketMatching(),
    highlightSpecialChars(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    languageSupport.of([]),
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
