/** Formulas as lines of text in a drawing. */

import { useContext } from "preact/hooks";
import { displayName, type Piece } from "../math/linear.ts";
import { Colours, colourOf } from "../math/marks.ts";

export function Line({ pieces }: { pieces: Piece[] }) {
  const colours = useContext(Colours);
  const look = ({ text, isName, isRaised }: Piece) => {
    const name = Object.keys(colours).find((each) => displayName(each) === text) ?? "";
    return `${isName ? `name ${colourOf(colours, name)}` : ""} ${isRaised ? "raised" : ""}`;
  };
  const height = (piece: Piece | undefined) => (piece?.isRaised ? -5 : 0);
  return pieces.map((piece, index) => (
    <tspan key={index} class={look(piece)} dy={height(piece) - height(pieces[index - 1])}>
      {piece.text}
    </tspan>
  ));
}

/** Breaks a line that is wider than `room` ems: between conjuncts, and else before any sign. */
export function wrapped(line: Piece[], room: number): Piece[][] {
  const chunks = splitBefore(line, /^ [∧∨⇒⇔] $/).flatMap((conjunct) =>
    widthOf(conjunct) > room ? splitBefore(conjunct, /^ /) : [conjunct],
  );
  const lines: Piece[][] = [];
  for (const chunk of chunks) {
    const last = lines.at(-1);
    if (last && widthOf(last) + widthOf(chunk) <= room) last.push(...chunk);
    else lines.push(chunk);
  }
  return lines;
}

function splitBefore(line: Piece[], sign: RegExp): Piece[][] {
  const parts: Piece[][] = [];
  for (const piece of line) {
    const last = parts.at(-1);
    if (last && (piece.isRaised || !sign.test(piece.text))) last.push(piece);
    else parts.push([piece]);
  }
  return parts;
}

/** An estimate in ems, since a drawing is laid out before its text can be measured. */
export function widthOf(line: Piece[]): number {
  let width = 0;
  for (const { text, isRaised } of line) {
    for (const letter of text) {
      const ems = /[ ·()[\],′ijlft]/.test(letter)
        ? 0.31
        : /[\da-ln-vx-z]/.test(letter)
          ? 0.52
          : 0.76;
      width += isRaised ? 0.75 * ems : ems;
    }
  }
  return width;
}

/** The attributes that make a part of a drawing work as a button, which SVG does not have. */
export function asButton(label: string, press: () => void, isExpanded?: boolean) {
  return {
    role: "button" as const,
    tabindex: 0,
    "aria-label": label,
    "aria-expanded": isExpanded,
    onClick: press,
    onKeyDown(event: KeyboardEvent) {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      // In a presentation, Space would also take a step.
      event.stopPropagation();
      press();
    },
  };
}
