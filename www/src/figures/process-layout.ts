import { type HierarchyNode, hierarchy } from "d3-hierarchy";
import type { ProcessNode } from "../engine/types.ts";
import { type Piece, pieces, piecesOfText } from "../math/linear.ts";
import { withNesting } from "../math/nesting.ts";
import { widthOf } from "./line.tsx";

export const BOX_HEIGHT = 46;
const LEVEL = 94;
const GAP = 14;
/** The room beside a subtree for the arrows that return to its root. */
const LANE = 16;
const MARGIN = 12;
const TYPE_SIZE = 15;
/** A larger tree opens with its deeper branches collapsed. */
const FIRST_SHOWN = 40;

export interface Box {
  id: number;
  node: ProcessNode;
  term: Piece[];
  edge: Piece[];
  /** The centre. */
  x: number;
  y: number;
  width: number;
  /** The width of the band that it shares with its descendants alone. */
  band: number;
  parent: number | undefined;
}

/** Subtrees never interlock, so an arrow that runs up beside one crosses no other node. */
export function layOutProcess(nodes: ProcessNode[], collapsed: ReadonlySet<number>) {
  const all = nodes.map(boxFor);
  const [root] = all;
  if (!root) return { boxes: new Map<number, Box>(), width: 0, height: 0 };
  const top = hierarchy(root, ({ id, node }) =>
    collapsed.has(id) ? [] : node.children.flatMap((child) => all[child] ?? []),
  );
  const targets = new Set(top.descendants().map(({ data }) => data.node.back));
  top.eachAfter((each) => {
    const lanes = targets.has(each.data.id) ? 2 * LANE : 0;
    each.data.band = Math.max(each.data.width + GAP, widthOfChildren(each)) + lanes;
  });
  root.x = MARGIN + root.band / 2;
  top.eachBefore((each) => {
    each.data.y = MARGIN + BOX_HEIGHT / 2 + each.depth * LEVEL;
    let left = each.data.x - widthOfChildren(each) / 2;
    for (const { data: child } of each.children ?? []) {
      child.x = left + child.band / 2;
      child.parent = each.data.id;
      left += child.band;
    }
  });
  return {
    boxes: new Map(top.descendants().map(({ data }) => [data.id, data])),
    width: root.band + 2 * MARGIN,
    height: top.height * LEVEL + BOX_HEIGHT + 3 * MARGIN,
  };
}

export function firstCollapsed(nodes: ProcessNode[]): Set<number> {
  const collapsed = new Set<number>();
  const shown = [0];
  for (const id of shown) {
    const children = nodes[id]?.children ?? [];
    if (shown.length < FIRST_SHOWN) shown.push(...children);
    else if (children.length > 0) collapsed.add(id);
  }
  return collapsed;
}

/** An arrow from under a node, out to the edge of its ancestor's band, and up to that ancestor. */
export function backEdge(from: Box, to: Box): { shaft: string; tip: string } {
  const side = from.x < to.x ? -1 : 1;
  const start = from.x + side * (from.width / 2 - 14);
  const lane = to.x + (side * (to.band - LANE)) / 2;
  const end = to.x + (side * to.width) / 2;
  return {
    shaft: `M${start} ${from.y}v${BOX_HEIGHT / 2 + 11}H${lane}V${to.y}H${end + side * 8}`,
    tip: `M${end} ${to.y}l${side * 9} -4.5v9z`,
  };
}

function boxFor(node: ProcessNode, id: number): Box {
  const whole = pieces(withNesting(node.term.tree), true);
  // The branches of a conditional that is split are shown by the nodes below it.
  const isSplit = node.kind === "case" && node.term.tree.kind === "if";
  const branches = whole.findIndex(({ text }) => text === " then ");
  const term = truncated(isSplit ? [...whole.slice(0, branches), { text: " then …" }] : whole, 56);
  const edge = truncated(piecesOfText(node.edge ?? [], true), 30);
  const width = Math.max(84, TYPE_SIZE * Math.max(widthOf(term), widthOf(edge)) + 20);
  return { id, node, term, edge, width, x: 0, y: 0, band: 0, parent: undefined };
}

function widthOfChildren({ children = [] }: HierarchyNode<Box>): number {
  return children.reduce((sum, { data }) => sum + data.band, 0);
}

function lengthOf(line: Piece[]): number {
  return line.reduce((sum, { text }) => sum + text.length, 0);
}

function truncated(line: Piece[], most: number): Piece[] {
  const kept: Piece[] = [];
  for (const piece of line) {
    const room = most - lengthOf(kept);
    if (piece.text.length > room)
      return [...kept, { ...piece, text: `${piece.text.slice(0, room)}…` }];
    kept.push(piece);
  }
  return kept;
}
