/** Sets a formula's tree as HTML that breaks first at its loosest operators. */

import type { ComponentChild } from "preact";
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

export function typeset(tree: Tree, style: Style, isDisplay: boolean): ComponentChild {
  return node({ tree, key: ROOT }, style, isDisplay ? HANGING_LEVELS : 0);
}

function node(place: Place, style: Style, levels: number, outer = BARE): ComponentChild {
  const { tree, key } = place;
  const brackets = tree.bracketed ? { open: `${outer.open}(`, close: `)${outer.close}` } : outer;
  const isShort = width(tree) <= SHORT;
  const mark = style.marks.get(key);
  if (isInfix(tree) && levels > 0 && !isShort && !mark) {
    return hanging(place, style, levels, brackets);
  }
  const inner = flowing(place, style);
  const content = [brackets.open, mark ? <mark class={mark}>{inner}</mark> : inner, brackets.close];
  return isShort && subtrees(tree).length > 0 ? <span class="whole">{content}</span> : content;
}

/** Each operand is a box, which moves to the next line whole before it breaks inside. */
function hanging(place: Place, style: Style, levels: number, { open, close }: Brackets) {
  return operands(place, style.marks).map((operand, index, { length }) => {
    const brackets = { open: index === 0 ? open : "", close: index === length - 1 ? close : "" };
    return [
      index > 0 && " ",
      <span class="operand" key={operand.key}>
        {index > 0 && sign(place.tree)}
        <span>{node(operand, style, levels - 1, brackets)}</span>
      </span>,
    ];
  });
}

function flowing(place: Place, style: Style): ComponentChild {
  const { tree } = place;
  if (tree.kind === "variable") {
    return <var class={colourOf(style.colours, tree.label)}>{displayName(tree.label)}</var>;
  }
  const parts = childrenOf(place).map((child) => node(child, style, 0));
  if (isInfix(tree)) return parts.map((part, index) => [index > 0 && [" ", sign(tree)], part]);
  if (tree.kind === "power") return [parts[0], <sup key="exponent">{parts[1]}</sup>];
  const { before, after } = punctuation(tree);
  if (tree.kind === "folded") return <span class="folded">{after}</span>;
  const lead = (index: number) => {
    if (tree.kind === "binder")
      return [tree.label[0], <var key="bound">{displayName(tree.binds ?? "")}</var>, ". "];
    const isKeyword = tree.kind === "if" || tree.kind === "case";
    return isKeyword ? <span class="keyword">{before[index]}</span> : before[index];
  };
  return [parts.map((part, index) => [lead(index), part]), after];
}

function sign({ kind, label }: Tree): ComponentChild {
  return <span class={`sign ${label === "·" ? "times" : kind}`}>{`${label} `}</span>;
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
