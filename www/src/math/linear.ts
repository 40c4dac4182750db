import type { Text, Tree } from "../engine/types.ts";

const WORDS = new Map([
  ["∧", " and "],
  ["∨", " or "],
  ["⇒", " implies "],
  ["⇔", " if and only if "],
  ["¬", "not "],
  ["·", " times "],
  ["−", " minus "],
  ["/", " divided by "],
  ["%", " modulo "],
  ["^", " to the power "],
]);

/** What stands before each child of a node, and after the last. */
export function punctuation(tree: Tree): { before: string[]; after: string } {
  if (isInfix(tree)) {
    return {
      before: subtrees(tree).map((_, index) => (index > 0 ? ` ${tree.label} ` : "")),
      after: "",
    };
  }
  switch (tree.kind) {
    case "call":
      return {
        before: subtrees(tree).map((_, index) => (index === 0 ? `${tree.label}(` : ", ")),
        after: subtrees(tree).length > 0 ? ")" : tree.label,
      };
    case "not":
      return { before: [tree.label], after: "" };
    case "binder":
      return { before: [`${tree.label}. `], after: "" };
    case "apply":
      return { before: ["", " "], after: "" };
    case "if":
      return { before: ["if ", " then ", " else "], after: "" };
    case "case":
      return {
        before: ["case ", " of Zero → ", ` | Succ ${displayName(tree.binds ?? "")} → `],
        after: "",
      };
    case "folded":
      return { before: [], after: `⋯${withSeparators(Number(tree.label))} symbols⋯` };
    default:
      return { before: [], after: displayName(tree.label) };
  }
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

/** The formula in pieces. With `canRaise`, exponents are raised; one inside another follows a `^`. */
export function pieces(tree: Tree, canRaise: boolean): Piece[] {
  const [base, exponent] = subtrees(tree);
  let all: Piece[];
  if (tree.kind === "power" && base && exponent) {
    const flat = pieces(
      { ...exponent, bracketed: !canRaise && subtrees(exponent).length > 0 },
      false,
    );
    const upper = canRaise
      ? flat.map((piece) => ({ ...piece, isRaised: true }))
      : [{ text: "^" }, ...flat];
    all = [...pieces(base, canRaise), ...upper];
  } else {
    const { before, after } = punctuation(tree);
    const inner = subtrees(tree).flatMap((child, index) => [
      { text: before[index] ?? "" },
      ...pieces(child, canRaise),
    ]);
    all = [...inner, { text: after, isName: tree.kind === "variable" }].filter(({ text }) => text);
  }
  return tree.bracketed ? [{ text: "(" }, ...all, { text: ")" }] : all;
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
  const lowered = (digits: string) =>
    digits.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉".charAt(Number(digit)));
  return name.replace(/(?<=^\p{L})\d+(?='*$)/u, lowered).replaceAll("'", "′");
}

export function withSeparators(count: number): string {
  return count < 1e9 ? count.toLocaleString("en") : count.toExponential(1);
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** The engine leaves out a leaf's empty list. */
export function subtrees(tree: Tree): Tree[] {
  return tree.children ?? [];
}
