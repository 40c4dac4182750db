import { useContext } from "preact/hooks";
import { Badge } from "../controls/badge.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Candidates, Stuck } from "../engine/types.ts";
import { Maths, Sentence } from "../math/formula.tsx";
import { Actions } from "./context.ts";
import { JudgementPicture, REQUIREMENTS } from "./judgement.tsx";
import { Aftermath, FormulaRow, Ledger, Row, ValueTable } from "./parts.tsx";

export function CandidatesPicture({ samples, rows, omitted }: Candidates) {
  const hasSeveralLoops = rows.some((row) => row.line !== rows[0]?.line);
  return (
    <>
      {samples && <ValueTable table={samples} label="States from sample runs" />}
      <ul class="candidates" aria-label="Candidates">
        {rows.map(({ line, formula, fate, note }, index) => (
          <li key={index}>
            <span class="candidate">
              {hasSeveralLoops && <span class="label">line {line} </span>}
              <Maths formula={formula} />
            </span>
            <Aftermath>
              <span class="note">
                {fate !== "proposed" && (
                  <Badge tone={fate === "kept" ? "yes" : "no"}>
                    {fate === "kept" ? LABELS.KEPT : LABELS.DROPPED}
                  </Badge>
                )}{" "}
                <Sentence text={note} />
              </span>
            </Aftermath>
          </li>
        ))}
      </ul>
      {omitted > 0 && <p class="muted">And {omitted} more.</p>}
    </>
  );
}

export function StuckPicture({ tried, best, open, culprit, suggestion, edit }: Stuck) {
  const actions = useContext(Actions);
  return (
    <>
      <Ledger>
        {tried.length > 0 && (
          <Row label={LABELS.TRIED}>
            {tried.map((attempt, index) => (
              <p key={index}>
                <Sentence text={attempt} />
              </p>
            ))}
          </Row>
        )}
        {best && <FormulaRow label={LABELS.CLOSEST} formula={best} />}
        {suggestion && (
          <Row label={LABELS.SUGGESTION}>
            <Sentence text={suggestion} />
          </Row>
        )}
      </Ledger>
      {actions && (edit || culprit !== null) && (
        <p class="buttons">
          {edit && (
            <button type="button" class="primary" onClick={() => actions.applyEdit(edit)}>
              {edit.label}
            </button>
          )}
          {culprit !== null && (
            <button type="button" onClick={() => actions.goToStep(culprit)}>
              Show the step where it went wrong
            </button>
          )}
        </p>
      )}
      {open && (
        <>
          <h3>{REQUIREMENTS[open.requirement]}: what is left open</h3>
          <JudgementPicture {...open} />
        </>
      )}
    </>
  );
}
