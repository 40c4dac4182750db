import type { Iteration } from "../engine/types.ts";
import { withSeparators } from "../math/linear.ts";
import { em, Figure, useRoom } from "./figure.tsx";

const TOP = 12;
const LEFT = 30;
const RIGHT = 44;
/** The rounds share this height, until they would be nearer than their labels allow. */
const HEIGHT = 168;
const PITCH = { least: 15, most: 43 };
/** More clauses than this in one round could not be told apart. */
const MOST_DRAWN = 256;

interface Props {
  /** The rounds that have been reached. */
  rounds: Iteration[];
  /** How many there may be. */
  limit: number;
}

/**
 * Induction-iteration as a tree: a row for each round, and a dot for each clause that it adds. The
 * engine does not say which clause came from which, so the branches are spread evenly.
 */
export function ClauseTree({ rounds, limit }: Props) {
  const [frame, width] = useRoom((room) => room);
  const pitch = Math.max(PITCH.least, Math.min(PITCH.most, HEIGHT / limit));
  const room = width - LEFT - RIGHT;
  const rows = rounds.map(({ growth }, index) => {
    const added = growth.clauses - (rounds[index - 1]?.growth.clauses ?? 0);
    const drawn = Math.min(added, MOST_DRAWN);
    const gap = room / drawn;
    const xs = Array.from(
      { length: drawn },
      (_, at) => LEFT + room / 2 + (at - (drawn - 1) / 2) * gap,
    );
    return { added, xs, gap, y: TOP + index * pitch };
  });
  const last = rounds.at(-1);
  const bottom = rows.at(-1)?.y ?? 0;
  const isOpen = last?.inductive !== true && last?.established !== false;
  const counts = rows.map(({ added }) => withSeparators(added)).join(", ");
  return (
    <Figure name="clause-tree">
      <div ref={frame}>
        <svg
          class="drawing clause-tree"
          role="img"
          aria-label={`A schematic tree of clauses. Round by round it adds ${counts}. It is ${ending(last)}.`}
          viewBox={`0 0 ${width} ${bottom + 36}`}
          style={{ height: em(bottom + 36) }}
        >
          {rows.map(({ added, xs, gap, y }, index) => {
            const above = rows[index - 1]?.xs ?? [];
            const twig = (x: number, at: number) => {
              const parent = above[Math.floor((at * above.length) / xs.length)];
              return parent === undefined ? "" : `M${parent} ${y - pitch}L${x} ${y}`;
            };
            return (
              <g key={index}>
                <path
                  class="twigs"
                  d={xs.map(twig).join("")}
                  stroke-width={Math.min(1.3, gap / 3)}
                />
                <path class="dots" d={dots(xs, y, Math.min(4, Math.max(0.8, gap / 3)))} />
                <text class="round" x={2} y={y + 4}>
                  <tspan class="name">P</tspan>
                  <tspan class="raised" dy={3}>
                    {index}
                  </tspan>
                </text>
                <text class="count" x={width - 2} y={y + 4}>
                  {index === 0 && added === 1 ? "1 clause" : `+${withSeparators(added)}`}
                </text>
              </g>
            );
          })}
          {rows.length > 1 && (
            <text class="remark" x={LEFT} y={TOP + 4}>
              schematic
            </text>
          )}
          {isOpen && (
            <path
              class="onward"
              d={rows
                .at(-1)
                ?.xs.map((x) => `M${x} ${bottom + 6}v11`)
                .join("")}
            />
          )}
          <text class="ending" x={LEFT + room / 2} y={bottom + 31}>
            {ending(last)}
          </text>
        </svg>
      </div>
    </Figure>
  );
}

function ending(round: Iteration | undefined): string {
  if (round?.established === false) return "stopped: false on entry";
  return round?.inductive ? "finished: these imply the next" : "open: nothing folds";
}

function dots(xs: number[], y: number, radius: number): string {
  const half = (across: number) => `a${radius} ${radius} 0 1 0 ${across} 0`;
  return xs.map((x) => `M${x - radius} ${y}${half(2 * radius)}${half(-2 * radius)}`).join("");
}
