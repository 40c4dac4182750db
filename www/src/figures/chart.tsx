import type { Growth } from "../engine/types.ts";
import { em, Figure, useRoom } from "./figure.tsx";
import type { Point } from "./term-tree.tsx";

const TOP = 50;
const BOTTOM = 200;
const HEIGHT = 238;
const LEFT = 42;
const RIGHT = 12;
const KEY_ROW = 19;

export interface Series {
  name: string;
  /** The class that gives it its colour. */
  look: "paper" | "iteration";
  points: Growth[];
}

interface Axes {
  width: number;
  rounds: number;
  decades: number;
  x(iteration: number): number;
  y(size: number): number;
}

const MEASURES = [
  { measure: "rawSize", word: "raw", keyAt: 174 },
  { measure: "simplifiedSize", word: "simplified", keyAt: 238 },
] as const;

const MARKERS = {
  paper: ({ x, y }: Point) => `M${x - 4} ${y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0`,
  iteration: ({ x, y }: Point) => `M${x - 3.5} ${y - 3.5}h7v7h-7z`,
};

/** Formula size against iteration, on a logarithmic scale, drawn as far as `round`. */
export function Chart({ series, round }: { series: Series[]; round: number }) {
  const [frame, width] = useRoom((room) => room);
  const axes = axesFor(series, width);
  return (
    <Figure name="growth">
      <div ref={frame}>
        <svg
          class="drawing chart"
          role="img"
          aria-label="Formula size against iteration, on a logarithmic scale"
          viewBox={`0 0 ${width} ${HEIGHT}`}
          style={{ height: em(HEIGHT) }}
        >
          {round >= 0 && (
            <rect class="now" x={axes.x(round) - 9} y={TOP} width={18} height={BOTTOM - TOP} />
          )}
          <Grid {...axes} />
          {series.map((each, row) => (
            <Lines key={each.name} series={each} row={row} round={round} axes={axes} />
          ))}
        </svg>
      </div>
    </Figure>
  );
}

function axesFor(series: Series[], width: number): Axes {
  const all = series.flatMap((each) => each.points);
  const rounds = Math.max(1, ...all.map((point) => point.iteration));
  const sizes = all.flatMap((point) => [point.rawSize, point.simplifiedSize]);
  const decades = Math.max(2, Math.ceil(Math.log10(Math.max(1, ...sizes))));
  return {
    width,
    rounds,
    decades,
    x: (iteration) => LEFT + 10 + ((width - LEFT - 10 - RIGHT) * iteration) / rounds,
    y: (size) => BOTTOM - ((BOTTOM - TOP) * Math.log10(Math.max(1, size))) / decades,
  };
}

function Grid({ width, rounds, decades, x, y }: Axes) {
  return (
    <>
      {ticks(decades, 6).map((decade) => (
        <g key={decade}>
          <path class="grid" d={`M${LEFT} ${y(10 ** decade)}H${width}`} />
          <text class="tick end" x={LEFT - 4} y={y(10 ** decade) + 4}>
            {powerOfTen(decade)}
          </text>
        </g>
      ))}
      {ticks(rounds, width / 40).map((iteration) => (
        <text key={iteration} class="tick" x={x(iteration)} y={BOTTOM + 16}>
          {iteration}
        </text>
      ))}
      <text class="tick start" x={LEFT} y={BOTTOM + 33}>
        symbols against iterations
      </text>
    </>
  );
}

/** One method's two lines, and its row of the key. */
function Lines(props: { series: Series; row: number; round: number; axes: Axes }) {
  const {
    series,
    row,
    round,
    axes: { x, y },
  } = props;
  const reached = series.points.filter((point) => point.iteration <= round);
  const last = reached.at(-1);
  const keyY = row * KEY_ROW + 9;
  return (
    <g class={`series ${series.look}`}>
      <text x={0} y={keyY + 4}>
        {series.name}
      </text>
      {last && last.iteration < round && (
        <>
          <path class="rest" d={`M${x(last.iteration)} ${y(last.simplifiedSize)}H${x(round)}`} />
          <text class="tick end" x={x(round)} y={y(last.simplifiedSize) + 14}>
            finished
          </text>
        </>
      )}
      {MEASURES.map(({ measure, word, keyAt }) => {
        const at = reached.map((point) => ({ x: x(point.iteration), y: y(point[measure]) }));
        return (
          <g key={word} class={word}>
            <path class="trend" d={`M${keyAt - 12} ${keyY}h24${line(at)}`} />
            <path
              class="point"
              d={[{ x: keyAt, y: keyY }, ...at].map(MARKERS[series.look]).join("")}
            />
            <text class="tick start" x={keyAt + 16} y={keyY + 4}>
              {word}
            </text>
          </g>
        );
      })}
    </g>
  );
}

function line(points: Point[]): string {
  return points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x} ${y}`).join("");
}

function powerOfTen(exponent: number): string {
  if (exponent <= 3) return String(10 ** exponent);
  return `10${String(exponent).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)))}`;
}

/** Whole numbers from 0 to `last`, evenly spaced, about `most` of them at most. */
function ticks(last: number, most: number): number[] {
  const stride = Math.ceil(last / most);
  return Array.from({ length: Math.floor(last / stride) + 1 }, (_, index) => index * stride);
}
