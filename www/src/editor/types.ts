import type { Language, Span } from "../engine/types.ts";

/** What both editors are given. */
export interface EditorProps {
  source: string;
  language: Language;
  onEdit(source: string): void;
  /** The part of the program that the current step is about. */
  span: Span | null;
  /** Each new value takes the focus, and is selected. */
  selection: Pick<Span, "from" | "to"> | undefined;
}

/** How the user left the plain editor. */
export interface Handover {
  /** The texts that it went through, so that what was done there can be undone. */
  earlier: string[];
  anchor: number;
  head: number;
  hasFocus: boolean;
  scrollTop: number;
}
