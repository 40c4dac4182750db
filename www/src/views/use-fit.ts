import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { useWindowEvent } from "../controls/use-window-event.ts";

/** Sizes are in per cent. They are few, since each needs its own fonts. */
const SMALLEST = 60;
const NOTCH = 4;

/** Shrinks a slide's type until the slide fits, since a clicker cannot scroll. */
export function useFit(box: RefObject<HTMLElement | null>, active: boolean, content: unknown[]) {
  const fit = () => {
    const slide = box.current?.querySelector("article");
    if (!box.current || !slide) return;
    slide.style.removeProperty("--fit");
    if (active) shrink(slide, box.current);
  };
  // A drawing that has just found its width is drawn again first, before the same frame.
  useLayoutEffect(() => queueMicrotask(fit), [active, ...content]);
  // Drawings lay themselves out for a new width in the frame that follows.
  useWindowEvent("resize", () => requestAnimationFrame(() => setTimeout(fit)));
  // One whose lines break anew may outgrow the size that was found for it.
  useLayoutEffect(() => {
    const [frame, slide] = [box.current, box.current?.querySelector("article")];
    if (!active || !frame || !slide) return undefined;
    const observer = new ResizeObserver(() => requestAnimationFrame(() => shrink(slide, frame)));
    observer.observe(slide);
    return () => observer.disconnect();
  }, [active, ...content]);
  useLayoutEffect(() => {
    if (active) document.fonts.ready.then(fit);
  }, [active]);
}

/** Each try costs a layout. Height goes nearly with the size of the type, so one try mostly does. */
function shrink(slide: HTMLElement, frame: HTMLElement) {
  let size = Number.parseFloat(slide.style.getPropertyValue("--fit")) || 100;
  while (size > SMALLEST && frame.scrollHeight > frame.clientHeight) {
    const excess = (frame.scrollHeight - frame.clientHeight) / slide.offsetHeight;
    size = Math.max(SMALLEST, size - NOTCH * Math.ceil((size * excess) / NOTCH));
    slide.style.setProperty("--fit", `${size}%`);
  }
}
