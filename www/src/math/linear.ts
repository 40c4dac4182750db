import type { Text, Tree } from "../engine/types.ts";

const WORDS = new Map([
  ["∧", "and"],
  ["∨", "or"],
  ["⇒", "implies"],
  ["⇔", "if and only if"],
  ["¬", "not "],
  ["·", "times"],
  ["−", "minus"],
  ["/", "divided by"],
  ["%", "modulo"],
  ["^", " to the power "],
]);

/** What stands before each child of a node that is not infix, and after the last. */
export function punctuation(tree: Tree): { before: string[]; after: string } {
  switch (tree.kind) {
    case "call":
      return {
        before: tree.children.map((_, index) => (index === 0 ? `${tree.label}(` : ", ")),
        after: tree.children.length > 0 ? ")" : tree.label,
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
      return { before: ["case ", " of Zero → ", ` | Succ ${tree.binds} → `], after: "" };
    case "folded":
      return { before: [], after: `⋯${withSeparators(Number(tree.label))} symbols⋯` };
    default:
      return { before: [], after: withPrimes(tree.label) };
  }
}

export function isInfix(tree: Tree): boolean {
  return tree.kind === "operator" || tree.kind === "relation" || tree.kind === "connective";
}

/** The formula on one line, for places that hold only plain text. */
export function linear(tree: Tree, say = (symbol: string) => symbol): string {
  const parts = tree.children.map((child) => linear(child, say));
  let text: string;
  if (isInfix(tree)) {
    text = parts.join(` ${say(tree.label)} `);
  } else if (tree.kind === "power") {
    const isCompound = Boolean(tree.children[1]?.children.length);
    text = `${parts[0]}${say("^")}${isCompound ? `(${parts[1]})` : parts[1]}`;
  } else {
    const { before, after } = punctuation(tree);
    text = parts.map((part, index) => say(before[index] ?? "") + part).join("") + after;
  }
  return tree.bracketed ? `(${text})` : text;
}

/** The formula as a screen reader should say it. */
export function spoken(tree: Tree): string {
  return linear(tree, (symbol) => WORDS.get(symbol) ?? symbol);
}

export function plainText(text: Text, write: (tree: Tree) => string = linear): string {
  return text.map((piece) => (typeof piece === "string" ? piece : write(piece.tree))).join("");
}

export function withPrimes(name: string): string {
  return name.replaceAll("'", "′");
}

export function withSeparators(count: number): string {
  return count < 1e9 ? count.toLocaleString("en") : count.toExponential(1);
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
