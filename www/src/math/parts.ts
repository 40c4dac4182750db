/** The parts of a formula that are shown. A tree has its term's shape, and so has more nodes. */

import type { Tree } from "../engine/types.ts";
import { childKey, type Marks, NO_MARKS, ROOT } from "./marks.ts";

/** A node, with the key of its path and the classes that set it apart. */
export interface Place {
  tree: Tree;
  key: string;
  mark?: string;
}

/** The engine leaves out a leaf's empty list. */
export function subtrees(tree: Tree): Tree[] {
  return tree.children ?? [];
}

export function partsOf(tree: Tree): Tree[] {
  return placesIn({ tree, key: ROOT }, NO_MARKS).map((place) => place.tree);
}

/** A node's parts in the order of writing. */
export function placesIn(place: Place, marks: Marks): Place[] {
  const { kind, label } = place.tree;
  const places = shownChildren(place, marks);
  const inOrder = (letters: string) =>
    [...letters].flatMap((each) => places[label.indexOf(each)] ?? []);
  if (kind === "slice") return inOrder("alh");
  return kind === "table" ? places.reverse() : places;
}

/** An implicit node gives way to its own parts, which take its mark. */
function shownChildren({ tree, key }: Place, marks: Marks, inherited?: string): Place[] {
  return subtrees(tree).flatMap((child, index) => {
    const place = { tree: child, key: childKey(key, index) };
    const mark = markOf(place, marks) ?? inherited;
    return child.kind === "implicit" ? shownChildren(place, marks, mark) : { ...place, mark };
  });
}

/** A node also takes the mark of a child that is not shown at all. */
export function markOf({ tree, key }: Place, marks: Marks): string | undefined {
  if (marks.size === 0) return undefined;
  const unseen = subtrees(tree).map((child, index) =>
    child.kind === "implicit" && !child.children ? marks.get(childKey(key, index)) : undefined,
  );
  return marks.get(key) ?? unseen.find(Boolean);
}
