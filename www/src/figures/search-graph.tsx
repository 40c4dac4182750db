import { useMemo } from "preact/hooks";
import type { Derivation } from "../engine/types.ts";
import { type Piece, pieces, spoken, withSeparators } from "../math/linear.ts";
import { em, Figure, useRoom } from "./figure.tsx";
import { asButton, Line, wrapped } from "./line.tsx";
import { type Arc, nodesOfSearch, type SearchNode } from "./search-graph-nodes.ts";

/** The nodes stand in a column, with the arrows that return to their left. */
const SPINE = 50;
const RADIUS = 11;
const TEXT = SPINE + RADIUS + 9;
const TOP = 16;
const PITCH = 45;
const LINE = 21;
const TYPE_SIZE = 16;
const REACH = { whistle: 19, fold: 44 };
/** A formula of more symbols than this is given by its size. */
const LARGEST = 120;

interface Props {
  derivation: Derivation;
  /** The search's place in the derivation. */
  search: number;
  /** The step on show, and whether its outcome is still hidden. */
  index: number;
  concealed: boolean;
  /** Whether what is still to come is left out, and not only faint. */
  hidesAhead?: boolean;
  go(step: number): void;
}

interface Placed extends SearchNode {
  y: number;
  lines: Piece[][];
  /** Where the words stand that say what becomes of it. */
  below: number;
}

/** A search as a process graph that grows with its steps. Each node leads to its step. */
export function SearchGraph({ derivation, search, index, concealed, hidesAhead, go }: Props) {
  const [frame, width] = useRoom((room) => room);
  const all = useMemo(
    () => placed(nodesOfSearch(derivation, search), width),
    [derivation, search, width],
  );
  const reached = concealed ? index - 1 : index;
  const isDrawn = ({ step }: { step: number }) => !hidesAhead || step <= reached;
  const look = ({ step }: { step: number }) => (step > reached ? "ahead" : "");
  const nodes = all.filter(isDrawn);
  const isHere = derivation.steps[index]?.search === search;
  const current = isHere ? nodes.findLast(({ step }) => step <= reached) : undefined;
  const height = (nodes.at(-1)?.below ?? 0) + 10;
  return (
    <Figure name="search-graph">
      <div ref={frame}>
        {/* biome-ignore lint/a11y/useSemanticElements: a fieldset is for forms. */}
        <svg
          class="drawing search-graph"
          role="group"
          aria-label="The search as a process graph"
          viewBox={`0 0 ${width} ${height}`}
          style={{ height: em(height) }}
        >
          {nodes.map((node, place) => {
            const next = nodes[place + 1];
            const whistle = node.whistle && isDrawn(node.whistle) ? node.whistle : undefined;
            const fold = node.fold && isDrawn(node.fold) ? node.fold : undefined;
            const arrow = (kind: keyof typeof REACH, arc: Arc) => (
              <Arrow kind={kind} look={look(arc)} from={node.y} to={all[arc.to - 1]?.y ?? 0} />
            );
            return (
              <g key={node.number}>
                {next && <path class={`stem ${look(next)}`} d={stem(node.y, next.y)} />}
                {whistle && arrow("whistle", whistle)}
                {fold && arrow("fold", fold)}
                <text class="move" x={TEXT} y={node.below}>
                  {whistle && (
                    <tspan class={`whistle ${look(whistle)}`}>
                      whistle: ({whistle.to}) embeds{next && " · "}
                    </tspan>
                  )}
                  {next && <tspan class={look(next)}>{next.move.label}</tspan>}
                  {fold && (
                    <tspan class={`fold ${look(fold)}`}>
                      fold: ({node.number}) is ({fold.to}) again
                    </tspan>
                  )}
                </text>
                <g
                  class={`approximation ${look(node)}`}
                  aria-current={node === current ? "location" : undefined}
                  {...asButton(told({ ...node, whistle, fold }), () => go(node.step))}
                >
                  <Node {...node} width={width} />
                </g>
              </g>
            );
          })}
        </svg>
      </div>
    </Figure>
  );
}

function Node({ number, formula, lines, y, width }: Placed & { width: number }) {
  const left = SPINE - RADIUS - 3;
  const height = lines.length * LINE + 5;
  return (
    <>
      <rect x={left} y={y - 13} width={width - left - 2} height={height} rx={13} />
      <circle cx={SPINE} cy={y} r={RADIUS} />
      <text class="number" x={SPINE} y={y + 4.5}>
        {number}
      </text>
      <g data-ascii={formula.ascii}>
        {lines.map((line, row) => (
          <text key={row} x={TEXT} y={y + 5 + row * LINE}>
            <Line pieces={line} />
          </text>
        ))}
      </g>
    </>
  );
}

/** A bow from a node up to its ancestor. The two kinds keep clear of each other at both ends. */
function Arrow(props: { kind: keyof typeof REACH; look: string; from: number; to: number }) {
  const { kind, look, from, to } = props;
  const inset = kind === "whistle" ? 5 : -3;
  const x = SPINE - RADIUS - 1;
  const [start, end, far] = [from - inset, to + inset, x - REACH[kind]];
  return (
    <g class={`arrow ${kind} ${look}`}>
      <path d={`M${x} ${start}C${far} ${start} ${far} ${end} ${x - 5} ${end}`} />
      <path class="tip" d={`M${x + 1} ${end}l-7 -3.5v7z`} />
    </g>
  );
}

function stem(from: number, to: number): string {
  return `M${SPINE} ${from + RADIUS}V${to - RADIUS - 1}m-3.5 -5l3.5 5l3.5 -5`;
}

function placed(nodes: SearchNode[], width: number): Placed[] {
  let next = TOP;
  return nodes.map((node) => {
    const { tree, size } = node.formula;
    const line =
      size > LARGEST ? [{ text: `${withSeparators(size)} symbols` }] : pieces(tree, true);
    const lines = wrapped(line, (width - TEXT - 6) / TYPE_SIZE);
    const [y, further] = [next, (lines.length - 1) * LINE];
    next += PITCH + further;
    return { ...node, y, lines, below: y + further + PITCH / 2 + 4 };
  });
}

function told({ number, formula, move, whistle, fold }: SearchNode): string {
  return [
    `(${number}) ${spoken([formula])}. ${move.told}.`,
    whistle ? ` The whistle blows: (${whistle.to}) is embedded in it.` : "",
    fold ? ` It folds back to (${fold.to}), which closes the graph.` : "",
  ].join("");
}
