import type { Growth } from "../engine/types.ts";
import { withSeparators } from "../math/linear.ts";
import { em, Figure, useRoom } from "./figure.tsx";

const TOP = 26;
const BOTTOM = 106;
const HEIGHT = 128;
const LEFT = 64;
/** The room for the number at the end of a line. */
const RIGHT = 74;
const LABEL = 14;

export interface Series {
  name: string;
  /** The class that gives it its colour. */
  look: "paper" | "iteration";
  points: Growth[];
}

interface Props {
  series: Series[];
  /** The iteration that has been reached, and the last that there is. */
  round: number;
  last: number;
}

/** Formula size against iteration. The scale is linear, and fits only what has been reached. */
export function Chart({ series, round, last }: Props) {
  const [frame, width] = useRoom((room) => room);
  const lines = series.flatMap(({ points, ...rest }) => {
    const reached = points.filter((point) => point.iteration <= round);
    const end = reached.at(-1);
    return end ? { ...rest, reached, end } : [];
  });
  const sizes = lines.flatMap(({ reached }) => reached.map((point) => point.simplifiedSize));
  const most = roundedUp(Math.max(100, ...sizes));
  const x = (iteration: number) => LEFT + ((width - LEFT - RIGHT) * iteration) / Math.max(1, last);
  const y = (size: number) => BOTTOM - ((BOTTOM - TOP) * size) / most;
  const lowest = lines.toSorted(
    (one, other) => one.end.simplifiedSize - other.end.simplifiedSize,
  )[0];
  // The number at the end of the lower line keeps clear of the axis, and the other of that number.
  const floor = Math.min(BOTTOM - 4, y(lowest?.end.simplifiedSize ?? 0));
  const told = lines.map(
    ({ name, reached }) =>
      ` ${name}: ${reached.map((point) => withSeparators(point.simplifiedSize)).join("; ")}.`,
  );
  return (
    <Figure name="growth">
      <div ref={frame}>
        <svg
          class="drawing chart"
          role="img"
          aria-label={`Symbols after each iteration.${told.join("")}`}
          viewBox={`0 0 ${width} ${HEIGHT}`}
          style={{ height: em(HEIGHT) }}
        >
          <text class="tick start" x={0} y={11}>
            symbols after each iteration
          </text>
          {[0, most / 2, most].map((size) => (
            <g key={size}>
              <path class="grid" d={`M${LEFT} ${y(size)}H${x(last)}`} />
              <text class="tick end" x={LEFT - 7} y={y(size) + 4}>
                {short(size)}
              </text>
            </g>
          ))}
          {ticks(last, width / 45).map((iteration) => (
            <text key={iteration} class="tick" x={x(iteration)} y={BOTTOM + 17}>
              {iteration}
            </text>
          ))}
          <text class="tick end" x={width} y={BOTTOM + 17}>
            iterations
          </text>
          {lines.map((line) => {
            const { look, reached, end } = line;
            const at = reached.map((point) => `${x(point.iteration)} ${y(point.simplifiedSize)}`);
            const clear = line === lowest ? floor : floor - LABEL;
            const level = y(end.simplifiedSize);
            return (
              <g key={look} class={`series ${look}`}>
                <path class="rest" d={`M${x(end.iteration)} ${level}H${x(round)}`} />
                <path class="trend" d={`M${at.join("L")}`} />
                <path class="point" d={at.map((place) => `M${place}${MARKERS[look]}`).join("")} />
                <text class="value" x={x(round) + 8} y={Math.min(level, clear) + 4}>
                  {short(end.simplifiedSize)}
                </text>
              </g>
            );
          })}
        </svg>
      </div>
    </Figure>
  );
}

const MARKERS = {
  paper: "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  iteration: "m-2.7 -2.7h5.4v5.4h-5.4z",
};

/** The next round number whose half is round too. */
function roundedUp(size: number): number {
  const unit = 10 ** Math.floor(Math.log10(size));
  return ([1, 2, 3, 4, 6, 8].find((each) => each * unit >= size) ?? 10) * unit;
}

function short(size: number): string {
  return size < 1e6 ? withSeparators(size) : size.toExponential(1);
}

/** Whole numbers from 0 to `last`, evenly spaced, about `most` of them at most. */
function ticks(last: number, most: number): number[] {
  const stride = Math.max(1, Math.ceil(last / most));
  return Array.from({ length: Math.floor(last / stride) + 1 }, (_, index) => index * stride);
}
