/**
 * Sets a formula's tree as HTML that breaks first at its loosest operators. Formulas are most of a
 * step and never change, so their nodes are few and are made without Preact.
 */

import type { Derivation, Tree } from "../engine/types.ts";
import { displayName, isInfix, punctuation, signsOfAggregate } from "./linear.ts";
import { colourOf, type Marks, ROOT } from "./marks.ts";
import { markOf, type Place, partsOf, placesIn, subtrees } from "./parts.ts";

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

/** Brackets travel down to the first and last operands, so that no line ends or starts with one alone. */
interface Brackets {
  open: string;
  close: string;
}

const BARE: Brackets = { open: "", close: "" };

/** Sets the formula in place of whatever the box holds. */
export function typeset(box: Element, tree: Tree, style: Style, isDisplay: boolean) {
  box.replaceChildren();
  const root = { tree, key: ROOT };
  node(box, { ...root, mark: markOf(root, style.marks) }, style, isDisplay ? HANGING_LEVELS : 0);
}

function node(box: Element, place: Place, style: Style, levels: number, outer = BARE) {
  const { tree, mark } = place;
  const brackets = tree.bracketed ? { open: `${outer.open}(`, close: `)${outer.close}` } : outer;
  const isShort = style.isWhole || width(tree) <= SHORT;
  if (levels > 0 && !isShort && !mark && isInfix(tree) && !isPrefix(place)) {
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
    variable(box, tree.label, style);
    return;
  }
  const parts = placesIn(place, style.marks);
  if (tree.kind === "aggregate") {
    aggregate(box, tree, parts, style);
    return;
  }
  const { before, after } = punctuation(tree, parts.length);
  parts.forEach((child, index) => {
    if (isInfix(tree) && before[index]) {
      write(box, " ");
      sign(box, tree, style);
    } else lead(box, tree, before[index] ?? "");
    node(tree.kind === "power" && index > 0 ? add(box, "sup") : box, child, style, 0);
  });
  if (tree.kind !== "power")
    write(tree.kind === "folded" ? add(box, "span", "folded") : box, after);
}

function variable(box: Element, name: string, { colours }: Style) {
  const started = /^old\((.*)\)$/.exec(name)?.[1];
  write(box, started ? "old(" : "");
  write(add(box, "var", colourOf(colours, name)), displayName(started ?? name));
  write(box, started ? ")" : "");
}

/** A large sign with its range below the line, as in ∑ over 0 ≤ k < n. */
function aggregate(box: Element, tree: Tree, [low, high, body]: Place[], style: Style) {
  const [name, relation] = signsOfAggregate(tree);
  const head = add(box, "span", "whole");
  write(add(head, "span", "∑∏".includes(name) ? "large" : ""), name);
  const range = add(head, "sub");
  if (low) node(range, low, whole(style), 0);
  write(range, " ≤ ");
  variable(range, tree.binds ?? "", style);
  write(range, ` ${relation} `);
  if (high) node(range, high, whole(style), 0);
  write(head, " ");
  if (body) node(box, body, style, 0);
}

function lead(box: Element, { kind, label, binds = "" }: Tree, words: string) {
  if (kind === "binder") {
    write(box, label.charAt(0));
    write(add(box, "var"), displayName(binds));
    write(box, ".\u00a0");
  } else if (kind === "table" && words !== "[") {
    write(box, " | 0 ≤ ");
    write(add(box, "var"), displayName(binds));
    write(box, " < ");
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
  return placesIn(place, marks).flatMap((child) => {
    const continues = child.tree.label === place.tree.label && isInfix(child.tree);
    return continues && !child.tree.bracketed && !child.mark ? operands(child, marks) : [child];
  });
}

/** A relation with one part continues a chain, as `< n` does `0 ≤ k`. */
function isPrefix({ tree }: Place): boolean {
  return partsOf(tree).length === 1;
}

function width(tree: Tree): number {
  const own = tree.kind === "folded" ? SHORT : tree.label.length + (tree.bracketed ? 1 : 0);
  return subtrees(tree).reduce(
    (sum, child) => sum + width(child),
    tree.kind === "implicit" ? 0 : own,
  );
}
