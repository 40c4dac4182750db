import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { download } from "../controls/download.ts";
import { standaloneSvg } from "./standalone.ts";

/** Drawings count in units of which this many make an em, so they scale with the type. */
export const UNITS_PER_EM = 16;
const PAPER_WIDTH = 660;

export function em(units: number): string {
  return `${units / UNITS_PER_EM}em`;
}

/** The width of an element, in drawing units. */
export function useRoom(): [RefObject<HTMLDivElement | null>, number] {
  const element = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(PAPER_WIDTH);
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return undefined;
    const measure = () => {
      const size = Number.parseFloat(getComputedStyle(box).fontSize);
      if (box.clientWidth > 0) setRoom(Math.floor((box.clientWidth * UNITS_PER_EM) / size));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    return () => observer.disconnect();
  }, []);
  return [element, room];
}

interface Props {
  /** The name of the file that it is saved as. */
  name: string;
  caption?: ComponentChildren;
  children: ComponentChildren;
}

/** A drawing with its caption, which can be saved as SVG. */
export function Figure({ name, caption, children }: Props) {
  const figure = useRef<HTMLElement>(null);
  const save = () => {
    const drawing = figure.current?.querySelector<SVGSVGElement>("svg.drawing");
    if (drawing) download(`${name}.svg`, standaloneSvg(drawing), "image/svg+xml");
  };
  return (
    <figure ref={figure}>
      {children}
      <figcaption>
        {caption}
        <button type="button" class="link tool" onClick={save}>
          Save as SVG
        </button>
      </figcaption>
    </figure>
  );
}
