import { Badge } from "../controls/badge.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Execution, ExecutionRow } from "../engine/types.ts";
import { Maths } from "../math/formula.tsx";
import { withSeparators } from "../math/linear.ts";

/** A run: one row for each visit to a loop's head, and one for the end. */
export function ExecutionTable({ columns, variables, rows }: Execution) {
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
            <th scope="col">Check</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <Visit key={index} row={row} before={rows[index - 1]} />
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

function Visit({ row, before }: { row: ExecutionRow; before: ExecutionRow | undefined }) {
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
      <tr class={holds === false ? "broken" : ""}>
        <th scope="row">{line === null ? "end" : `line ${line}`}</th>
        {values.map((value, index) => (
          <td key={index} class={before?.values[index] === value ? "muted" : ""}>
            {value}
          </td>
        ))}
        <td>
          {holds !== null && (
            <Badge tone={holds ? "yes" : "no"}>
              <span>
                <span class="checked">{line === null ? "assertion" : "invariant"} </span>
                {holds ? "holds" : "fails"}
              </span>
            </Badge>
          )}
        </td>
      </tr>
    </>
  );
}
