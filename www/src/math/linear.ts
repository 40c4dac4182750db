import type { Text, Tree } from "../engine/types.ts";
import { partsOf } from "./parts.ts";

const WORDS = new Map([
  ["∧", " and "],
  ["∨", " or "],
  ["⇒", " implies "],
  ["⇔", " if and only if "],
  ["¬", "not "],
  ["·", " times "],
  ["−", " minus "],
  ["∸", " minus, stopping at 0, "],
  ["/", " divided by "],
  ["//", " divided, rounding down, by "],
  ["%", " modulo "],
  ["^", " to the power "],
  ["∑(", "the sum over ("],
  ["∏(", "the product over ("],
  ["#(", "the count over ("],
]);

/** What stands before each of a node's parts, and after the last. */
export function punctuation(tree: Tree, count: number): { before: string[]; after: string } {
  const listed = (first: string, between: string) =>
    Array.from({ length: count }, (_, index) => (index === 0 ? first : between));
  if (isInfix(tree)) {
    const sign = ` ${tree.label} `;
    return { before: listed(count === 1 ? sign : "", sign), after: "" };
  }
  const bound = displayName(tree.binds ?? "");
  switch (tree.kind) {
    case "call":
      return { before: listed(`${tree.label}(`, ", "), after: count > 0 ? ")" : tree.label };
    case "list":
      return { before: listed("[", ", "), after: count > 0 ? "]" : "[ ]" };
    case "not":
      return { before: [tree.label], after: "" };
    case "negation":
      return { before: ["−"], after: "" };
    case "select":
    case "store":
      return { before: ["", "[", " := "], after: "]" };
    case "slice":
      return { before: ["", count === 2 ? "[0.." : "[", ".."], after: ")" };
    case "table":
      return { before: ["[", ` | 0 ≤ ${bound} < `], after: "]" };
    case "aggregate": {
      const [sign, relation] = signsOfAggregate(tree);
      return { before: [`${sign}(`, ` ≤ ${bound} ${relation} `, ") "], after: "" };
    }
    case "chain":
    case "implicit":
      return { before: [], after: "" };
    case "binder":
      return { before: [`${tree.label}. `], after: "" };
    case "apply":
      return { before: ["", " "], after: "" };
    case "if":
      return { before: ["if ", " then ", " else "], after: "" };
    case "case":
      return { before: ["case ", " of Zero → ", ` | Succ ${bound} → `], after: "" };
    case "folded":
      return { before: [], after: `⋯${withSeparators(Number(tree.label))} symbols⋯` };
    default:
      return { before: [], after: displayName(tree.label) };
  }
}

/** Its own sign, and the relation to its upper bound. The Greek letters give way to true operators. */
export function signsOfAggregate({ label }: Tree): [sign: string, relation: string] {
  return [label.slice(0, -1).replace("Σ", "∑").replace("Π", "∏"), label.slice(-1)];
}

export function isInfix(tree: Tree): boolean {
  return tree.kind === "operator" || tree.kind === "relation" || tree.kind === "connective";
}

/** A stretch of a formula that is written on one line. */
export interface Piece {
  text: string;
  isName?: boolean;
  isRaised?: boolean;
}

/** Adds the formula to a line. With `canRaise`, exponents are raised; one inside another follows a `^`. */
export function pieces(tree: Tree, canRaise: boolean, line: Piece[] = []): Piece[] {
  const parts = partsOf(tree);
  const [base, exponent] = parts;
  if (tree.bracketed) line.push({ text: "(" });
  if (tree.kind === "power" && base && exponent) {
    const bracketed = !canRaise && partsOf(exponent).length > 0;
    pieces(base, canRaise, line);
    if (!canRaise) line.push({ text: "^" });
    for (const piece of pieces({ ...exponent, bracketed }, false)) {
      line.push({ ...piece, isRaised: canRaise });
    }
  } else {
    const { before, after } = punctuation(tree, parts.length);
    parts.forEach((child, index) => {
      if (before[index]) line.push({ text: before[index] });
      pieces(child, canRaise, line);
    });
    if (after) line.push({ text: after, isName: tree.kind === "variable" });
  }
  if (tree.bracketed) line.push({ text: ")" });
  return line;
}

export function piecesOfText(text: Text, canRaise: boolean): Piece[] {
  return text.flatMap((part) =>
    typeof part === "string" ? { text: part } : pieces(part.tree, canRaise),
  );
}

/** A formula or a sentence, as a screen reader should say it. */
export function spoken(text: Text): string {
  return piecesOfText(text, false)
    .map((piece) => WORDS.get(piece.text.trim()) ?? piece.text)
    .join("");
}

/** A name as it is written in mathematics: x′ and x₁. */
export function displayName(name: string): string {
  if (name.length === 1) return name;
  const lowered = (digits: string) =>
    digits.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉".charAt(Number(digit)));
  return name.replace(/(?<=^\p{L})\d+(?='*$)/u, lowered).replaceAll("'", "′");
}

/** The first call of `toLocaleString` loads the locale, which takes longer than a step may. */
export function withSeparators(count: number): string {
  return count < 1e9 ? String(count).replace(/\B(?=(\d{3})+$)/g, ",") : count.toExponential(1);
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
