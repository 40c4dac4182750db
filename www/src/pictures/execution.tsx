import { Badge } from "../controls/badge.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Execution, ExecutionRow } from "../engine/types.ts";
import { Maths } from "../math/formula.tsx";
import { withSeparators } from "../math/linear.ts";

/** A value of this many characters, such as a small array, stays on one line. */
const SHORT = 40;

/** The row that is on show elsewhere, and the way to show another. */
interface Current {
  row: number;
  onMove(row: number): void;
}

/** A run: one row for each visit to a loop's head, and one for the end. */
export function ExecutionTable(props: Execution & { current?: Current }) {
  const { columns, variables, rows, current } = props;
  if (rows.length === 0) return null;
  const firstAdded = columns[variables];
  return (
    <Scroller label="The run">
      <table class="values execution">
        <thead>
          <tr>
            <th scope="col">Where</th>
            {columns.map((column, index) => (
              <th key={index} scope="col">
                <Maths formula={column} />
              </th>
            ))}
            {rows.some(({ holds }) => holds !== null) ? <th scope="col">Check</th> : <td />}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <Visit
              key={index}
              row={row}
              before={rows[index - 1]}
              isCurrent={index === current?.row}
              onChoose={current && (() => current.onMove(index))}
            />
          ))}
        </tbody>
      </table>
      {firstAdded && (
        <p class="muted footnote">
          From <Maths formula={firstAdded} /> on, the columns are generalisation variables.
        </p>
      )}
    </Scroller>
  );
}

interface VisitProps {
  row: ExecutionRow;
  before: ExecutionRow | undefined;
  isCurrent: boolean;
  onChoose: (() => void) | undefined;
}

function Visit({ row, before, isCurrent, onChoose }: VisitProps) {
  const { line, values, holds, skipped } = row;
  return (
    <>
      {skipped > 0 && (
        <tr>
          <td class="muted" colSpan={values.length + 2}>
            ⋯ {withSeparators(skipped)} rows left out ⋯
          </td>
        </tr>
      )}
      <tr
        class={holds === false ? "broken" : ""}
        aria-current={isCurrent || undefined}
        onClick={onChoose}
      >
        <th scope="row">{line === null ? "end" : `line ${line}`}</th>
        {values.map((value, index) => (
          <td
            key={index}
            class={before?.values[index] === value ? "muted" : ""}
            data-short={(value?.length ?? 0) <= SHORT || undefined}
          >
            {value}
          </td>
        ))}
        <td>
          {holds !== null && (
            <Badge tone={holds ? "yes" : "no"}>
              <span>
                <span class="checked">
                  {line !== null ? "invariant" : holds ? "postcondition" : "specification"}{" "}
                </span>
                {holds ? "holds" : "fails"}
              </span>
            </Badge>
          )}
        </td>
      </tr>
    </>
  );
}
