import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { useWindowEvent } from "../controls/use-window-event.ts";

const SIZES = ["100%", "92%", "84%", "76%", "68%", "60%"];

/** Shrinks a slide's type until the slide fits, since a clicker cannot scroll. */
export function useFit(box: RefObject<HTMLElement | null>, active: boolean, content: unknown[]) {
  const fit = () => {
    const element = box.current;
    if (!element) return;
    element.style.fontSize = "";
    for (const size of active ? SIZES : []) {
      element.style.fontSize = size;
      if (element.scrollHeight <= element.clientHeight) break;
    }
  };
  useLayoutEffect(fit, [active, ...content]);
  // Drawings lay themselves out for a new width in the frame that follows.
  useWindowEvent("resize", () => requestAnimationFrame(() => setTimeout(fit)));
  useLayoutEffect(() => {
    if (active) document.fonts.ready.then(fit);
  }, [active]);
}
