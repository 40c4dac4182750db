/** Sets a formula's tree as HTML that breaks first at its loosest operators. */

import type { ComponentChild } from "preact";
import type { Derivation, Tree } from "../engine/types.ts";
import { isInfix, punctuation, withPrimes } from "./linear.ts";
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

export function typeset(tree: Tree, style: Style, isDisplay: boolean): ComponentChild {
  return node({ tree, key: ROOT }, style, isDisplay ? HANGING_LEVELS : 0);
}

function node(place: Place, style: Style, levels: number): ComponentChild {
  const { tree, key } = place;
  const isShort = width(tree) <= SHORT;
  let content = body(place, style, isShort ? 0 : levels);
  const mark = style.marks.get(key);
  if (mark) content = <mark class={mark}>{content}</mark>;
  if (tree.bracketed) content = ["(", content, ")"];
  return isShort && tree.children.length > 0 ? <span class="whole">{content}</span> : content;
}

function body(place: Place, style: Style, levels: number): ComponentChild {
  const { tree } = place;
  if (tree.kind === "variable") {
    return <var class={colourOf(style.colours, tree.label)}>{withPrimes(tree.label)}</var>;
  }
  if (isInfix(tree)) return chain(place, style, levels);
  const parts = childrenOf(place).map((child) => node(child, style, 0));
  if (tree.kind === "power") return [parts[0], <sup key="exponent">{parts[1]}</sup>];
  const { before, after } = punctuation(tree);
  if (tree.kind === "folded") return <span class="folded">{after}</span>;
  const lead = (index: number) => {
    if (tree.kind === "binder") return [tree.label[0], <var key="bound">{tree.binds}</var>, ". "];
    const isKeyword = tree.kind === "if" || tree.kind === "case";
    return isKeyword ? <span class="keyword">{before[index]}</span> : before[index];
  };
  return [parts.map((part, index) => [lead(index), part]), after];
}

function chain(place: Place, style: Style, levels: number): ComponentChild {
  const { kind, label } = place.tree;
  const sign = <span class={`sign ${label === "·" ? "times" : kind}`}>{`${label} `}</span>;
  return operands(place, style.marks).map((operand, index) => {
    // A bracket must stay with its neighbour, which a box of its own would not allow.
    if (levels === 0 || place.tree.bracketed) {
      return [index > 0 && [" ", sign], node(operand, style, 0)];
    }
    return [
      index > 0 && " ",
      <span class="operand" key={operand.key}>
        {index > 0 && sign}
        <span>{node(operand, style, levels - 1)}</span>
      </span>,
    ];
  });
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
  return tree.children.map((child, index) => ({ tree: child, key: childKey(key, index) }));
}

function width(tree: Tree): number {
  const own = tree.kind === "folded" ? SHORT : tree.label.length + (tree.bracketed ? 1 : 0);
  return tree.children.reduce((sum, child) => sum + width(child), own);
}
