import type { DistillationView, Distilling } from "../engine/types.ts";
import { ProcessFigure } from "../figures/process-tree.tsx";
import { Conjunction, Display } from "../math/formula.tsx";
import { FormulaRow, Ledger, Outcome, Row } from "./parts.tsx";

/** An expression, distilled. */
export function DistillationPicture(view: DistillationView) {
  return (
    <>
      <Ledger>
        <FormulaRow label="Given" formula={view.input} />
        <Residual label="Residual" {...view} />
      </Ledger>
      <ProcessFigure tree={view.tree} />
    </>
  );
}

export function Residual({ label, residual, definitions }: DistillationView & { label: string }) {
  return (
    <>
      <FormulaRow label={label} formula={residual} result />
      {definitions.length > 0 && (
        <Row label="where">
          {definitions.map((definition, index) => (
            <Display key={index} formula={definition} />
          ))}
        </Row>
      )}
    </>
  );
}

/** A step in distilling a loop. */
export function DistillingPicture({ rows, tree }: Distilling) {
  if (tree) {
    return (
      <Outcome>
        <ProcessFigure
          tree={tree}
          opensAt={tree.nodes.findLastIndex(({ back }) => back !== null)}
        />
      </Outcome>
    );
  }
  return (
    <Ledger>
      {rows.map(([label, { value, conditions }], index) => (
        <Row key={index} label={label} result={label === rows.at(-1)?.[0]}>
          <Display formula={value} />
          {conditions.length > 0 && (
            <p class="muted">
              when <Conjunction parts={conditions} />
            </p>
          )}
        </Row>
      ))}
    </Ledger>
  );
}
