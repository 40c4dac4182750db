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
    // biome-ignore lint/a11y/useSemanticElements: a fieldset is for forms.
    <div
      ref={element}
      class={`scroller ${name}`}
      role="group"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: only a box with focus scrolls by keyboard.
      tabIndex={0}
      onKeyDown={scrollSideways}
    >
      {children}
    </div>
  );
}

/** Left and Right belong to stepping, so a box scrolls sideways with Shift held. */
function scrollSideways({ key, shiftKey, target, currentTarget: box }: KeyboardEvent) {
  if (!shiftKey || target !== box || !(box instanceof Element)) return;
  if (key === "ArrowLeft") box.scrollLeft -= box.clientWidth / 4;
  if (key === "ArrowRight") box.scrollLeft += box.clientWidth / 4;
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
