import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { download } from "../controls/download.ts";
import { standaloneSvg } from "./standalone.ts";
import { tracedSvg } from "./traced.ts";

/** Drawings count in units of which this many make an em, so they scale with the type. */
const UNITS_PER_EM = 16;
const PAPER_WIDTH = 660;

/** A drawing most likely has the room that the last one had, and is then laid out only once. */
let lastRoom = PAPER_WIDTH;

export function em(units: number): string {
  return `${units / UNITS_PER_EM}em`;
}

/**
 * What `choose` makes of an element's width, in drawing units. The caller is drawn again only when
 * that changes.
 */
export function useRoom<T>(choose: (room: number) => T): [RefObject<HTMLDivElement | null>, T] {
  const element = useRef<HTMLDivElement>(null);
  const room = useRef(lastRoom);
  const [, redraw] = useState({});
  const latest = useRef(choose);
  latest.current = choose;
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return undefined;
    const measure = () => {
      const before = latest.current(room.current);
      const size = Number.parseFloat(getComputedStyle(box).fontSize);
      // A hand-out is laid out unseen, and so has no width yet.
      lastRoom = Math.floor((box.clientWidth * UNITS_PER_EM) / size) || PAPER_WIDTH;
      room.current = lastRoom;
      if (latest.current(room.current) !== before) redraw({});
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    return () => observer.disconnect();
  }, []);
  return [element, choose(room.current)];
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
    const diagram = figure.current?.querySelector(".diagram");
    const svg = drawing ? standaloneSvg(drawing) : diagram && tracedSvg(diagram);
    if (svg) download(`${name}.svg`, svg, "image/svg+xml");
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
