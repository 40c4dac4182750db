import { createContext } from "preact";
import type { Tree } from "../engine/types.ts";
import { subtrees } from "./parts.ts";

/** Whether the way that sums and products nest matters here, and so must be written out. */
export const ShowsNesting = createContext(false);

/** Writes `a + b + c` as `(a + b) + c`. */
export function withNesting(tree: Tree): Tree {
  const associates = tree.kind === "operator" && (tree.label === "+" || tree.label === "·");
  const children = subtrees(tree).map((child) => ({
    ...withNesting(child),
    bracketed: child.bracketed || (associates && child.label === tree.label),
  }));
  return { ...tree, children };
}
