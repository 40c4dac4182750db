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

/** Adds the formula to a line. With `canRaise`, exponents are raised; one inside another follows a `^`. */
export function pieces(tree: Tree, canRaise: boolean, line: Piece[] = []): Piece[] {
  const [base, exponent] = subtrees(tree);
  if (tree.bracketed) line.push({ text: "(" });
  if (tree.kind === "power" && base && exponent) {
    const bracketed = !canRaise && subtrees(exponent).length > 0;
    pieces(base, canRaise, line);
    if (!canRaise) line.push({ text: "^" });
    for (const piece of pieces({ ...exponent, bracketed }, false)) {
      line.push({ ...piece, isRaised: canRaise });
    }
  } else {
    const { before, after } = punctuation(tree);
    subtrees(tree).forEach((child, index) => {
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

/** The engine leaves out a leaf's empty list. */
export function subtrees(tree: Tree): Tree[] {
  return tree.children ?? [];
}
