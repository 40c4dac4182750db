import { tree as arrange, hierarchy } from "d3-hierarchy";
import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import { Scroller } from "../controls/scroller.tsx";
import type { Derivation, Tree } from "../engine/types.ts";
import { displayName, shortened } from "../math/linear.ts";
import { Colours, childKey, colourOf, type Marks, ROOT } from "../math/marks.ts";
import { subtrees } from "../math/parts.ts";
import { em } from "./figure.tsx";

export const NODE = 28;
const LEVEL = 44;
const GAP = 6;
const MARGIN = 8;
/** A drawing shrinks this far to fit, and then scrolls. */
const SMALLEST_SCALE = 0.65;

export interface Point {
  x: number;
  y: number;
}

interface PlacedNode extends Point {
  tree: Tree;
  label: string;
  width: number;
  parent: string | undefined;
}

export interface Layout {
  /** By the key of their paths. */
  nodes: Map<string, PlacedNode>;
  width: number;
  height: number;
}

export function layOut(term: Tree): Layout {
  const top = hierarchy(measured(term, ROOT), ({ tree, key }) =>
    subtrees(tree).map((child, index) => measured(child, childKey(key, index))),
  );
  const placed = arrange<typeof top.data>()
    .nodeSize([1, LEVEL])
    .separation((one, other) => {
      const gap = one.parent === other.parent ? GAP : 2 * GAP;
      return (one.data.width + other.data.width) / 2 + gap;
    })(top)
    .descendants();
  const left = Math.min(...placed.map(({ x, data }) => x - data.width / 2));
  const right = Math.max(...placed.map(({ x, data }) => x + data.width / 2));
  const nodes = new Map<string, PlacedNode>();
  for (const { x, y, data, parent } of placed) {
    const { tree, key, label, width } = data;
    nodes.set(key, { tree, label, width, x: x - left, y: y + NODE / 2, parent: parent?.data.key });
  }
  return { nodes, width: right - left, height: top.height * LEVEL + NODE };
}

function measured(tree: Tree, key: string) {
  const sign = tree.kind === "binder" ? tree.label.charAt(0) : "";
  const name = sign + displayName(tree.label.slice(sign.length));
  const label = tree.kind === "folded" || name === "" ? "⋯" : shortened(name, 12);
  return { tree, key, label, width: Math.max(NODE, 8.5 * label.length + 10) };
}

interface TreeProps {
  layout: Layout;
  at: Point;
  marks: Marks;
  /** The key of the node that the pointer or the keyboard is at. */
  pointed?: string;
  onPoint?(key: string | undefined): void;
}

export function TermTree({ layout: { nodes }, at, marks, pointed, onPoint }: TreeProps) {
  const colours = useContext(Colours);
  const edges = [...nodes.values()].map(({ x, y, parent }) => {
    const above = parent === undefined ? undefined : nodes.get(parent);
    return above ? `M${above.x} ${above.y}L${x} ${y}` : "";
  });
  const keyUnder = ({ target }: Event) =>
    target instanceof SVGElement ? target.dataset.key : undefined;
  return (
    <g
      class="term"
      transform={`translate(${at.x} ${at.y})`}
      onPointerOver={(event) => onPoint?.(keyUnder(event))}
      onPointerOut={() => onPoint?.(undefined)}
    >
      <path class="edges" d={edges.join("")} />
      {[...nodes].map(([key, { x, y, width }]) => (
        <rect
          key={key}
          class={`node ${marks.get(key) ?? ""} ${key === pointed ? "pointed" : ""}`}
          data-key={key}
          x={x - width / 2}
          y={y - NODE / 2}
          width={width}
          height={NODE}
          rx={NODE / 2}
        />
      ))}
      {[...nodes].map(([key, { tree, label, x, y }]) => (
        <text key={key} class={styleOf(tree, colours)} x={x} y={y + (label === "·" ? 9 : 5.5)}>
          {label}
        </text>
      ))}
    </g>
  );
}

interface CanvasProps {
  label: string;
  width: number;
  height: number;
  children: ComponentChildren;
}

export function Canvas({ label, width, height, children }: CanvasProps) {
  const whole = width + 2 * MARGIN;
  return (
    <Scroller label="Drawing">
      <svg
        class="drawing"
        role="img"
        aria-label={label}
        viewBox={`${-MARGIN} ${-MARGIN} ${whole} ${height + 2 * MARGIN}`}
        style={{ maxWidth: em(whole * 1.1), minWidth: em(whole * SMALLEST_SCALE) }}
      >
        {children}
      </svg>
    </Scroller>
  );
}

function styleOf({ kind, label }: Tree, colours: Derivation["colours"]): string {
  if (kind === "variable" || (kind === "implicit" && label !== ""))
    return `name ${colourOf(colours, label)}`;
  return label === "·" ? "dot" : "";
}
