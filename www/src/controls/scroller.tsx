import type { ComponentChildren, Ref } from "preact";

interface Props {
  label: string;
  class?: string;
  element?: Ref<HTMLDivElement>;
  children: ComponentChildren;
}

/** A box that scrolls when its content does not fit, by keyboard too. */
export function Scroller({ label, class: name = "", element, children }: Props) {
  return (
    // biome-ignore lint/a11y: only a focusable box can be scrolled by keyboard, and it is no form.
    <div ref={element} class={`scroller ${name}`} role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}

/** Scrolls one box, and never the page, until a stretch of it is in view. */
export function reveal(box: Element, { top, bottom }: { top: number; bottom: number }) {
  const frame = box.getBoundingClientRect();
  const margin = frame.height / 6;
  if (top < frame.top) box.scrollTop -= frame.top - top + margin;
  else if (bottom > frame.bottom) {
    box.scrollTop += Math.min(bottom - frame.bottom + margin, top - frame.top);
  }
}
