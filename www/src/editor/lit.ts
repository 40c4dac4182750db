import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { reveal } from "../controls/scroller.tsx";
import type { Span } from "../engine/types.ts";

const light = StateEffect.define<Span | null>();
const mark = Decoration.mark({ class: "source-lit" });

/** The part of the program that the current step is about. */
export const lit = StateField.define({
  create: () => Decoration.none,
  update(marks, transaction) {
    const effect = transaction.effects.find((each) => each.is(light));
    if (!effect) return transaction.docChanged ? Decoration.none : marks;
    const span: Span | null = effect.value;
    const fits = span && span.from < span.to && span.to <= transaction.newDoc.length;
    return fits ? Decoration.set(mark.range(span.from, span.to)) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function lightUp(view: EditorView, span: Span | null) {
  view.dispatch({ effects: light.of(span) });
  if (!span || view.hasFocus) return;
  view.requestMeasure({
    read() {
      const { top, bottom } = view.lineBlockAt(Math.min(span.from, view.state.doc.length));
      return { top: top + view.documentTop, bottom: bottom + view.documentTop };
    },
    write: (line) => reveal(view.scrollDOM, line),
  });
}
