import type { Growth } from "../engine/types.ts";
import { withSeparators } from "../math/linear.ts";
import { Figure, useRoom } from "./figure.tsx";
import type { Point } from "./term-tree.tsx";

const PLOT_HEIGHT = 170;
const LEFT = 58;
const RIGHT = 14;
const KEY_WIDTH = 130;
const KEY_ROW = 20;

export interface Series {
  name: string;
  /** The class that gives it its colour. */
  look: "paper" | "iteration";
  points: Growth[];
}

const MEASURES = [
  ["rawSize", "raw"],
  ["simplifiedSize", "simplified"],
] as const;

/** Formula size against iteration, on a logarithmic scale, drawn as far as `round`. */
export function Chart({ series, round }: { series: Series[]; round: number }) {
  const [frame, width] = useRoom();
  const all = series.flatMap((each) => each.points);
  const rounds = Math.max(1, ...all.map((point) => point.iteration));
  const sizes = all.flatMap((point) => [point.rawSize, point.simplifiedSize]);
  const decades = Math.max(2, Math.ceil(Math.log10(Math.max(1, ...sizes))));
  const top = series.length * KEY_ROW + 16;
  const bottom = top + PLOT_HEIGHT;
  const x = (iteration: number) => LEFT + ((width - LEFT - RIGHT) * iteration) / rounds;
  const y = (size: number) => bottom - (PLOT_HEIGHT * Math.log10(Math.max(1, size))) / decades;

  return (
    <Figure name="growth">
      <div ref={frame}>
        <svg
          class="drawing chart"
          role="img"
          aria-label="Formula size against iteration, on a logarithmic scale"
          viewBox={`0 0 ${width} ${bottom + 40}`}
        >
          <rect
            class="now"
            x={x(Math.min(round, rounds)) - 9}
            y={top}
            width={18}
            height={PLOT_HEIGHT}
          />
          {ticks(decades, 6).map((decade) => (
            <g key={decade}>
              <path class="grid" d={`M${LEFT} ${y(10 ** decade)}H${width - RIGHT}`} />
              <text class="tick end" x={LEFT - 12} y={y(10 ** decade) + 4}>
                {decade <= 4 ? withSeparators(10 ** decade) : `1e${decade}`}
              </text>
            </g>
          ))}
          {ticks(rounds, width / 40).map((iteration) => (
            <text key={iteration} class="tick" x={x(iteration)} y={bottom + 17}>
              {iteration}
            </text>
          ))}
          <text class="tick" x={width / 2} y={bottom + 36}>
            symbols (log scale) against iteration
          </text>
          {series.map(({ name, look, points }, row) => (
            <g key={name} class={`series ${look}`}>
              <text x={0} y={row * KEY_ROW + 14}>
                {name}
              </text>
              {MEASURES.map(([measure, word], column) => {
                const reached = points.filter((point) => point.iteration <= round);
                const at = reached.map((point) => ({
                  x: x(point.iteration),
                  y: y(point[measure]),
                }));
                const key = { x: KEY_WIDTH + 20 + column * 68, y: row * KEY_ROW + 10 };
                return (
                  <g key={word} class={word}>
                    <path class="trend" d={`M${key.x - 14} ${key.y}h28${line(at)}`} />
                    <path class="point" d={[key, ...at].map(MARKERS[look]).join("")} />
                    <text class="tick start" x={key.x + 18} y={key.y + 4}>
                      {word}
                    </text>
                  </g>
                );
              })}
            </g>
          ))}
        </svg>
      </div>
    </Figure>
  );
}

const MARKERS = {
  paper: ({ x, y }: Point) => `M${x - 4} ${y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0`,
  iteration: ({ x, y }: Point) => `M${x - 3.5} ${y - 3.5}h7v7h-7z`,
};

function line(points: Point[]): string {
  return points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x} ${y}`).join("");
}

/** Whole numbers from 0 to `last`, evenly spaced, about `most` of them at most. */
function ticks(last: number, most: number): number[] {
  const stride = Math.ceil(last / most);
  return Array.from({ length: Math.floor(last / stride) + 1 }, (_, index) => index * stride);
}
