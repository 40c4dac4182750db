import type { NodeKind, Tree } from "./types.ts";

type Json = unknown[] | Record<string, unknown>;

/** In the engine's order, which gives each its letter from `a`. */
const KINDS: NodeKind[] = [
  "number",
  "truth",
  "variable",
  "operator",
  "relation",
  "connective",
  "power",
  "not",
  "call",
  "apply",
  "binder",
  "if",
  "case",
  "folded",
  "implicit",
  "negation",
  "select",
  "store",
  "aggregate",
  "table",
  "list",
  "slice",
  "chain",
];

/** Puts a tree in place of each packed one in a reply. Equal formulas then share theirs. */
export function unpackFormulas(reply: Record<string, unknown>) {
  const quotient = typeof reply.quotient === "string" ? reply.quotient : "/";
  unpackIn(reply, quotient, new Map());
}

function unpackIn(value: Json, quotient: string, known: Map<string, Tree>) {
  if (Array.isArray(value)) {
    for (const part of value) if (isCompound(part)) unpackIn(part, quotient, known);
  } else if (typeof value.tree === "string") {
    const tree = known.get(value.tree) ?? unpacked(value.tree, quotient);
    known.set(value.tree, tree);
    value.tree = tree;
  } else {
    for (const key in value) {
      const part = value[key];
      if (isCompound(part)) unpackIn(part, quotient, known);
    }
  }
}

function isCompound(value: unknown): value is Json {
  return typeof value === "object" && value !== null;
}

/** The format is that of the engine's `packed_tree`. */
function unpacked(packed: string, quotient: string): Tree {
  const nodes = packed.trimEnd().split(" ").reverse();
  const tree = takeTree(nodes, quotient);
  if (nodes.length > 0) throw new Error(`The engine sent a damaged formula: ${packed}`);
  return tree;
}

/** The next node is the last. */
function takeTree(nodes: string[], quotient: string): Tree {
  const [head = "", count, binds] = nodes.pop()?.split(",") ?? [];
  const letter = head.charAt(0);
  const kind = KINDS[letter.toLowerCase().charCodeAt(0) - "a".charCodeAt(0)];
  if (!kind) throw new Error(`The engine sent a node of the unknown kind "${letter}".`);
  const label = head.slice(1);
  const tree: Tree = { kind, label: label === "/" ? quotient : label };
  if (letter < "a") tree.bracketed = true;
  if (binds) tree.binds = binds;
  if (count) {
    tree.children = [];
    while (tree.children.length < Number(count)) tree.children.push(takeTree(nodes, quotient));
  }
  return tree;
}
