import { type ComponentChildren, render } from "preact";
import { useLayoutEffect } from "preact/hooks";

/** Draws its children in the room under the program, so that a slide can keep its type large. */
export function Annex({ children }: { children: ComponentChildren }) {
  const show = (content: ComponentChildren) => {
    const room = document.querySelector(".annex");
    if (room) render(content, room);
  };
  useLayoutEffect(() => show(children));
  useLayoutEffect(() => () => show(null), []);
  return null;
}
