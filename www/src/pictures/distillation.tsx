import type { DistillationView } from "../engine/types.ts";
import { ProcessFigure } from "../figures/process-tree.tsx";
import { Display } from "../math/formula.tsx";
import { FormulaRow, Ledger, Row } from "./parts.tsx";

export function DistillationPicture({ input, residual, definitions, tree }: DistillationView) {
  return (
    <>
      <Ledger>
        <FormulaRow label="Given" formula={input} />
        <FormulaRow label="Residual" formula={residual} result />
        {definitions.length > 0 && (
          <Row label="where">
            {definitions.map((definition, index) => (
              <Display key={index} formula={definition} />
            ))}
          </Row>
        )}
      </Ledger>
      <ProcessFigure tree={tree} />
    </>
  );
}
