import { LABELS } from "../engine/labels.ts";
import type { ClosedForm, DefinedVariable, InductiveDefinition } from "../engine/types.ts";
import { Conjunction, Display, Maths } from "../math/formula.tsx";
import { FormulaRow, Ledger, Outcome, Row, ValueTable } from "./parts.tsx";

export function DefinitionPicture({ putative, variables }: InductiveDefinition) {
  return (
    <>
      <Ledger>
        <FormulaRow label={LABELS.PUTATIVE} formula={putative} />
      </Ledger>
      <div class="paths">
        {variables.map((variable, index) => (
          <Definition key={index} {...variable} />
        ))}
      </div>
    </>
  );
}

export function ClosedFormPicture({ putative, unrolled, solutions, invariant }: ClosedForm) {
  return (
    <>
      {unrolled && <ValueTable table={unrolled} label="The first few values" />}
      <Ledger>
        <FormulaRow label={LABELS.PUTATIVE} formula={putative} />
        {solutions.length > 0 && (
          <Row label={LABELS.SOLVED}>
            <Outcome>
              {solutions.map((solution, index) => (
                <Display key={index} formula={solution} />
              ))}
            </Outcome>
          </Row>
        )}
        <FormulaRow label={LABELS.CLOSED_FORM} formula={invariant} result />
      </Ledger>
    </>
  );
}

function Definition({ subject, last, earlier, initial }: DefinedVariable) {
  return (
    <div class="card definition">
      <p class="subject">
        <Maths formula={subject} />
      </p>
      <Outcome>
        <Ledger>
          {last && (
            <Row label={LABELS.LAST}>
              <Maths formula={last} />
            </Row>
          )}
          {earlier.length > 0 && (
            <Row label={LABELS.EARLIER}>
              {earlier.map(({ conditions, value }, index) => (
                <p key={index}>
                  <Maths formula={value} />{" "}
                  {conditions.length > 0 && (
                    <span class="muted">
                      when <Conjunction parts={conditions} />
                    </span>
                  )}
                </p>
              ))}
            </Row>
          )}
          {initial && (
            <Row label={LABELS.INITIAL}>
              <Maths formula={initial} />
            </Row>
          )}
        </Ledger>
      </Outcome>
    </div>
  );
}
