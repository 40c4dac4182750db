/**
 * Sets a formula's tree as HTML that breaks first at its loosest operators. Formulas are most of a
 * step and never change, so their nodes are few and are made without Preact.
 */

import type { Derivation, Tree } from "../engine/types.ts";
import { displayName, isInfix, punctuation, subtrees } from "./linear.ts";
import { childKey, colourOf, type Marks, ROOT } from "./marks.ts";

/** A part of about this many characters is never broken. */
const SHORT = 14;
/** Parts hang under their operator to this depth; deeper ones would leave no room, and just flow. */
const HANGING_LEVELS = 4;

interface Style {
  marks: Marks;
  colours: Derivation["colours"];
  /** Whether this is inside a part that is never broken. */
  isWhole?: boolean;
}

interface Place {
  tree: Tree;
  key: string;
}

/** Brackets travel down to the first and last operands, so that no line ends or starts with one alone. */
interface Brackets {
  open: string;
  close: string;
}

const BARE: Brackets = { open: "", close: "" };

/** Sets the formula in place of whatever the box holds. */
export function typeset(box: Element, tree: Tree, style: Style, isDisplay: boolean) {
  box.replaceChildren();
  node(box, { tree, key: ROOT }, style, isDisplay ? HANGING_LEVELS : 0);
}

function node(box: Element, place: Place, style: Style, levels: number, outer = BARE) {
  const { tree, key } = place;
  const brackets = tree.bracketed ? { open: `${outer.open}(`, close: `)${outer.close}` } : outer;
  const isShort = style.isWhole || width(tree) <= SHORT;
  const mark = style.marks.get(key);
  if (isInfix(tree) && levels > 0 && !isShort && !mark) {
    hanging(box, place, style, levels, brackets);
    return;
  }
  const startsWhole = isShort && !style.isWhole && subtrees(tree).length > 0;
  const part = startsWhole ? add(box, "span", "whole") : box;
  write(part, brackets.open);
  flowing(mark ? add(part, "mark", mark) : part, place, startsWhole ? whole(style) : style);
  write(part, brackets.close);
}

/** Each operand moves to the next line whole before it breaks inside. */
function hanging(box: Element, place: Place, style: Style, levels: number, outer: Brackets) {
  operands(place, style.marks).forEach((operand, index, { length }) => {
    const isShort = width(operand.tree) <= SHORT;
    const inner = isShort ? whole(style) : style;
    if (index > 0) write(box, " ");
    const part = add(box, "span", isShort ? "whole" : "operand");
    if (index > 0) sign(part, place.tree, inner);
    node(isShort ? part : add(part, "span"), operand, inner, levels - 1, {
      open: index === 0 ? outer.open : "",
      close: index === length - 1 ? outer.close : "",
    });
  });
}

function flowing(box: Element, place: Place, style: Style) {
  const { tree } = place;
  if (tree.kind === "variable") {
    write(add(box, "var", colourOf(style.colours, tree.label)), displayName(tree.label));
    return;
  }
  const { before, after } = punctuation(tree);
  childrenOf(place).forEach((child, index) => {
    if (isInfix(tree) && index > 0) {
      write(box, " ");
      sign(box, tree, style);
    } else lead(box, tree, before[index] ?? "");
    node(tree.kind === "power" && index > 0 ? add(box, "sup") : box, child, style, 0);
  });
  if (tree.kind !== "power")
    write(tree.kind === "folded" ? add(box, "span", "folded") : box, after);
}

function lead(box: Element, { kind, label, binds = "" }: Tree, words: string) {
  if (kind === "binder") {
    write(box, label.charAt(0));
    write(add(box, "var"), displayName(binds));
    write(box, ". ");
  } else write(kind === "if" || kind === "case" ? add(box, "span", "keyword") : box, words);
}

/** A sign needs an element for its spacing, or to keep it from ending a line. */
function sign(box: Element, { kind, label }: Tree, { isWhole }: Style) {
  const spacing = label === "·" ? "times" : kind;
  const isPlain = isWhole && spacing === "operator";
  write(isPlain ? box : add(box, "span", `sign ${spacing}`), `${label} `);
}

function whole(style: Style): Style {
  return { ...style, isWhole: true };
}

function add(box: Element, tag: string, className = ""): Element {
  const element = box.appendChild(document.createElement(tag));
  if (className) element.className = className;
  return element;
}

function write(box: Element, text: string) {
  if (!text) return;
  const last = box.lastChild;
  if (last instanceof Text) last.appendData(text);
  else box.append(text);
}

/** The operands of `a ∧ b ∧ c` are equals, however the tree nests them. */
function operands(place: Place, marks: Marks): Place[] {
  return childrenOf(place).flatMap((child) => {
    const continues = child.tree.label === place.tree.label && isInfix(child.tree);
    return continues && !child.tree.bracketed && !marks.has(child.key)
      ? operands(child, marks)
      : [child];
  });
}

function childrenOf({ tree, key }: Place): Place[] {
  return subtrees(tree).map((child, index) => ({ tree: child, key: childKey(key, index) }));
}

function width(tree: Tree): number {
  const own = tree.kind === "folded" ? SHORT : tree.label.length + (tree.bracketed ? 1 : 0);
  return subtrees(tree).reduce((sum, child) => sum + width(child), own);
}
