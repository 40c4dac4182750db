import { tree as arrange, hierarchy } from "d3-hierarchy";
import type { ProcessNode } from "../engine/types.ts";
import { linear, plainText, shortened } from "../math/linear.ts";

export const BOX_HEIGHT = 46;
const LEVEL = 92;
const GAP = 36;
const MARGIN = 12;
const CHARACTER = 7.2;
/** A larger tree opens with its deeper branches collapsed. */
const FIRST_SHOWN = 40;

export interface Box {
  id: number;
  node: ProcessNode;
  term: string;
  edge: string;
  /** The centre. */
  x: number;
  y: number;
  width: number;
  parent: number | undefined;
}

export function layOutProcess(nodes: ProcessNode[], collapsed: ReadonlySet<number>) {
  const labelled = nodes.map((node, id) => {
    const term = shortened(linear(node.term.tree), 44);
    const edge = shortened(plainText(node.edge ?? []), 26);
    const width = Math.max(96, CHARACTER * Math.max(term.length, edge.length) + 20);
    return { id, node, term, edge, width };
  });
  const boxes = new Map<number, Box>();
  const [root] = labelled;
  if (!root) return { boxes, width: 0, height: 0 };
  const top = hierarchy(root, ({ id, node }) =>
    collapsed.has(id) ? [] : node.children.flatMap((child) => labelled[child] ?? []),
  );
  const placed = arrange<typeof root>()
    .nodeSize([1, LEVEL])
    .separation((one, other) => (one.data.width + other.data.width) / 2 + GAP)(top)
    .descendants();
  const left = Math.min(...placed.map(({ x, data }) => x - data.width / 2)) - MARGIN - GAP;
  const right = Math.max(...placed.map(({ x, data }) => x + data.width / 2)) + MARGIN + GAP;
  for (const { x, y, data, parent } of placed) {
    const centre = { x: x - left, y: y + MARGIN + BOX_HEIGHT / 2 };
    boxes.set(data.id, { ...data, ...centre, parent: parent?.data.id });
  }
  return { boxes, width: right - left, height: top.height * LEVEL + BOX_HEIGHT + 3 * MARGIN };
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

/** An arrow up the outer side of a node, to the ancestor that it returns to. */
export function backEdge(from: Box, to: Box, boxes: Map<number, Box>): string {
  const side = from.x < to.x ? -1 : 1;
  const rim = (box: Box) => box.x + (side * box.width) / 2;
  let outermost = side * rim(to);
  for (let box: Box | undefined = from; box && box !== to; box = boxes.get(box.parent ?? -1)) {
    outermost = Math.max(outermost, side * rim(box));
  }
  const lane = side * (outermost + GAP / 2);
  const bend = 10;
  return (
    `M${rim(from)} ${from.y}H${lane - side * bend}q${side * bend} 0 ${side * bend} ${-bend}` +
    `V${to.y + bend}q0 ${-bend} ${-side * bend} ${-bend}H${rim(to)}` +
    `m${side * 8} -5l${-side * 8} 5l${side * 8} 5`
  );
}
