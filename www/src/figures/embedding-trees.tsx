import { useMemo, useState } from "preact/hooks";
import type { EmbeddingCheck, Formula, Tree } from "../engine/types.ts";
import { Maths } from "../math/formula.tsx";
import { keyOf, type Marks } from "../math/marks.ts";
import { Figure, useRoom } from "./figure.tsx";
import { Canvas, type Layout, layOut, NODE, type Point, TermTree } from "./term-tree.tsx";

const BETWEEN = 44;
const TITLE = 24;
/** Trees that would have to shrink further than this stand one above the other. */
const LEGIBLE_SCALE = 0.75;

interface Props {
  check: EmbeddingCheck;
  large: Formula;
  titles: [small: string, large: string];
  /** Whether to draw the bare trees, for the class to match. */
  bare: boolean;
}

/** A node of the small tree, which is side 0, or of the large one. */
interface Spot {
  side: number;
  key: string;
}

interface Join {
  kind: string;
  ends: readonly [small: string, large: string];
}

/** Two terms as trees, with the coupled nodes joined and the dives marked. */
export function EmbeddingTrees({ check, large, titles, bare }: Props) {
  const [pointed, point] = useState<Spot>();
  const one = useMemo(() => layOut(check.small.tree), [check]);
  const other = useMemo(() => layOut(large.tree), [large]);
  const [frame, isStacked] = useRoom((room) => !fitsBeside(one, other, room));
  const { first, second, width, height } = positions(one, other, isStacked);
  const joins = bare ? [] : joinsOf(check);
  const marks = (side: 0 | 1): Marks =>
    new Map([
      ...(side === 1 && !bare ? check.dives : []).map((path) => [keyOf(path), "dive"] as const),
      ...joins.map(({ ends, kind }) => [ends[side], kind] as const),
    ]);

  const spots = [one, other].flatMap(({ nodes }, side) =>
    [...nodes.keys()].sort().map((key) => ({ side, key })),
  );
  const isPointed = ({ ends }: Join) => pointed !== undefined && ends[pointed.side] === pointed.key;
  const join = joins.findLast(isPointed);
  const pointedIn = (side: number) => (pointed?.side === side ? pointed.key : join?.ends[side]);
  const pointIn = (side: number) => (key?: string) =>
    point(key === undefined ? undefined : { side, key });
  // Left and Right belong to stepping.
  const walk = (event: KeyboardEvent) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const at = spots.findIndex(({ side, key }) => side === pointed?.side && key === pointed.key);
    point(spots.at(at < 0 ? Math.min(by, 0) : (at + by) % spots.length));
  };
  const [part, partner] = [one, other].map(({ nodes }, side) => {
    const key = pointedIn(side);
    const node = key === undefined ? undefined : nodes.get(key);
    return node && <Part key={side} tree={node.tree} />;
  });
  const isDive = pointed?.side === 1 && marks(1).get(pointed.key) === "dive";

  const caption = !bare && (
    <>
      <span class="key coupled">coupled</span>
      {check.dives.length > 0 && <span class="key dive">dived through</span>}
      {check.failure && <span class="key failed">fails here</span>}
    </>
  );
  return (
    <Figure name="embedding" caption={caption}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears the box inside it. */}
      <div ref={frame} onKeyDown={walk} onFocusOut={() => point(undefined)}>
        <Canvas label={`${titles[0]} and ${titles[1]} as trees`} width={width} height={height}>
          {joins.map(({ ends, kind }) => {
            const from = placeOf(one, ends[0], first);
            const to = placeOf(other, ends[1], second);
            const look = `join ${kind} ${isPointed({ ends, kind }) ? "pointed" : ""}`;
            return from && to && <path key={ends} class={look} d={arc(from, to, isStacked)} />;
          })}
          <Title text={titles[0]} layout={one} at={first} />
          <Title text={titles[1]} layout={other} at={second} />
          <TermTree
            layout={one}
            at={first}
            marks={marks(0)}
            pointed={pointedIn(0)}
            onPoint={pointIn(0)}
          />
          <TermTree
            layout={other}
            at={second}
            marks={marks(1)}
            pointed={pointedIn(1)}
            onPoint={pointIn(1)}
          />
        </Canvas>
        <p class="pointing tool" aria-live="polite">
          {!pointed && <span class="hint">↓ and ↑ go through the nodes.</span>}
          {part}
          {join && (join.kind === "coupled" ? " is coupled with " : " is not embedded in ")}
          {partner}
          {isDive && !join && " is dived through"}
        </p>
      </div>
    </Figure>
  );
}

function Part({ tree }: { tree: Tree }) {
  const kind = tree.kind === "implicit" && tree.label !== "" ? "variable" : tree.kind;
  return <Maths formula={{ tree: { ...tree, kind, bracketed: false }, ascii: "", size: 0 }} />;
}

function Title({ text, layout, at }: { text: string; layout: Layout; at: Point }) {
  const [root] = layout.nodes.values();
  return (
    <text class="title" x={at.x + (root?.x ?? 0)} y={at.y - 10}>
      {text}
    </text>
  );
}

function joinsOf({ couples, failure }: EmbeddingCheck): Join[] {
  const join = (kind: string, [small, large]: [number[], number[]]) => ({
    kind,
    ends: [keyOf(small), keyOf(large)] as const,
  });
  const coupled = couples.map((couple) => join("coupled", couple));
  return failure ? [...coupled, join("failed", failure)] : coupled;
}

function fitsBeside(one: Layout, other: Layout, room: number): boolean {
  return (one.width + BETWEEN + other.width) * LEGIBLE_SCALE <= room;
}

function positions(one: Layout, other: Layout, isStacked: boolean) {
  const width = isStacked ? Math.max(one.width, other.width) : one.width + BETWEEN + other.width;
  const first = { x: isStacked ? (width - one.width) / 2 : 0, y: TITLE };
  const second = isStacked
    ? { x: (width - other.width) / 2, y: TITLE + one.height + BETWEEN }
    : { x: one.width + BETWEEN, y: TITLE };
  const height = Math.max(first.y + one.height, second.y + other.height) + NODE / 2;
  return { first, second, width, height };
}

function placeOf(layout: Layout, key: string, origin: Point): Point | undefined {
  const node = layout.nodes.get(key);
  return node && { x: origin.x + node.x, y: origin.y + node.y };
}

/** Joins bow into the space between two rows, so that they do not run through other nodes. */
function arc(from: Point, to: Point, isStacked: boolean): string {
  if (isStacked)
    return `M${from.x} ${from.y}Q${from.x - NODE} ${(from.y + to.y) / 2} ${to.x} ${to.y}`;
  const pull = (to.x - from.x) / 12;
  const sag = NODE * 1.05;
  const controls = `${from.x + pull} ${from.y + sag} ${to.x - pull} ${to.y + sag}`;
  return `M${from.x} ${from.y}C${controls} ${to.x} ${to.y}`;
}
