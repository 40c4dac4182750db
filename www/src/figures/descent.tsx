import { Fragment } from "preact";
import type { Execution, Formula } from "../engine/types.ts";
import { Maths } from "../math/formula.tsx";
import { em, Figure, useRoom } from "./figure.tsx";

const TOP = 18;
const BOTTOM = 96;
const HEIGHT = 104;
const LEFT = 16;
const WIDEST_TURN = 44;
/** A value is written over its column if there is this much room for each digit. */
const DIGIT = 8;

interface Props {
  execution: Execution;
  /** The row of the run to set apart. */
  row?: number;
}

/** Each loop's variant at each visit to its head, as columns that step down towards 0. */
export function Descent({ execution: { variants, rows }, row }: Props) {
  const lines = [...new Set(rows.flatMap(({ line }) => line ?? []))].sort(
    (one, other) => one - other,
  );
  return variants.map((components, loop) => {
    const visits = rows.map((each, at) => ({ ...each, at })).filter((each) => each.loop === loop);
    if (visits.length < 2) return null;
    return (
      <Fragment key={loop}>
        {components.map((component, place) => (
          <Columns
            key={place}
            component={component}
            title={[
              components.length > 1 ? `Part ${place + 1} of the variant` : "The variant",
              lines.length > 1 ? ` on line ${visits[0]?.line}` : "",
            ].join("")}
            values={visits.map(({ variant, at }) => ({
              value: Number(variant[place]),
              isCurrent: at === row,
            }))}
          />
        ))}
      </Fragment>
    );
  });
}

interface ColumnsProps {
  title: string;
  component: Formula;
  values: { value: number; isCurrent: boolean }[];
}

function Columns({ title, component, values }: ColumnsProps) {
  const [frame, room] = useRoom((room) => room);
  const known = values.map(({ value }) => value).filter(Number.isFinite);
  const [least, most] = [Math.min(0, ...known), Math.max(1, ...known)];
  const turn = Math.min(WIDEST_TURN, (room - LEFT) / values.length);
  const y = (value: number) => BOTTOM - ((BOTTOM - TOP) * (value - least)) / (most - least);
  const right = LEFT + turn * values.length;
  return (
    <Figure
      name="variant"
      caption={
        <span class="legend">
          {title}, <Maths formula={component} />, at each visit
        </span>
      }
    >
      <div ref={frame}>
        <svg
          class="drawing chart descent"
          role="img"
          aria-label={`${title} takes the values ${known.join(", ")}`}
          viewBox={`0 0 ${room} ${HEIGHT}`}
          style={{ height: em(HEIGHT) }}
        >
          {values.map(({ value, isCurrent }, at) => {
            if (!Number.isFinite(value)) return null;
            const [x, text] = [LEFT + turn * at, String(value).replace("-", "−")];
            return (
              <g key={at} class={isCurrent ? "current" : ""}>
                <rect
                  x={x + turn * 0.12}
                  y={Math.min(y(0), y(value))}
                  width={turn * 0.76}
                  height={Math.abs(y(value) - y(0))}
                />
                {(isCurrent || text.length * DIGIT < turn) && (
                  <text class="tick" x={x + turn / 2} y={Math.min(y(0), y(value)) - 4}>
                    {text}
                  </text>
                )}
              </g>
            );
          })}
          <path class="floor" d={`M${LEFT} ${y(0)}H${right}`} />
          <text class="tick end" x={LEFT - 5} y={y(0) + 4}>
            0
          </text>
        </svg>
      </div>
    </Figure>
  );
}
