import { Scroller } from "../controls/scroller.tsx";
import type { DistillationView, Work } from "../engine/types.ts";
import { withSeparators } from "../math/linear.ts";
import { Residual } from "../pictures/distillation.tsx";
import { FormulaRow, Ledger } from "../pictures/parts.tsx";

interface Props {
  one: DistillationView;
  two: DistillationView;
}

/** What the two levels make of one expression, and how the results differ. */
export function Levels({ one, two }: Props) {
  const text = ({ residual, definitions }: DistillationView) =>
    [residual, ...definitions].map((each) => each.ascii).join();
  if (text(one) === text(two)) {
    return (
      <>
        <Ledger>
          <FormulaRow label="Given" formula={two.input} />
          <Residual label="Both levels" {...two} />
        </Ledger>
        <p>The levels agree here: distillation finds nothing that supercompilation has left.</p>
      </>
    );
  }
  const [slow, fast] = [one, two].map(({ work }) => work.at(-1)?.residual);
  const size = two.work.at(-1)?.size;
  return (
    <>
      <p class="difference">
        <b>The levels differ.</b> Level 1, supercompilation, folds when a <i>term</i> comes back.
        Level 2, distillation, folds when the <i>graph</i> that level 1 makes of a term comes back,
        and so can remove a result that one recursion passes to another.
        {fast &&
          ` With each variable at ${size}, level 1’s program takes ${reductions(slow)} reductions, and level 2’s ${reductions(fast)}.`}
      </p>
      <Ledger>
        <Residual label="Level 1" {...one} />
        <Residual label="Level 2" {...two} />
      </Ledger>
      {two.work.length > 0 && (
        <Scroller label="Reductions">
          <table class="values">
            <caption>Reductions, with each variable set to</caption>
            <thead>
              <tr>
                <th scope="col">Program</th>
                {two.work.map(({ size }) => (
                  <th key={size} scope="col">
                    {size}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              <Counts label="As given" work={two.work} of="input" />
              <Counts label="Level 1" work={one.work} of="residual" />
              <Counts label="Level 2" work={two.work} of="residual" />
            </tbody>
          </table>
        </Scroller>
      )}
    </>
  );
}

function Counts({ label, work, of }: { label: string; work: Work[]; of: "input" | "residual" }) {
  return (
    <tr>
      <th scope="row">{label}</th>
      {work.map((each) => (
        <td key={each.size}>{reductions(each[of])}</td>
      ))}
    </tr>
  );
}

function reductions(count: number | null | undefined): string {
  return typeof count === "number" ? withSeparators(count) : "too many";
}
