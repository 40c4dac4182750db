import { useContext } from "preact/hooks";
import { StatusBadge } from "../controls/badge.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Breach, Claim, Fault, Formula, Judgement, Requirement } from "../engine/types.ts";
import { Conjunction, Display, Maths, Sentence } from "../math/formula.tsx";
import { Concealed } from "./context.ts";
import { Ledger, Outcome, Row, Values } from "./parts.tsx";
import { useWorked, WorkedProof } from "./worked.tsx";

export const REQUIREMENTS: Record<Requirement, string> = {
  entry: LABELS.ENTRY,
  preservation: LABELS.PRESERVATION,
  exit: LABELS.EXIT,
  assertion: "Assertion",
  bound: "Bounded below",
  descent: "Lowered by each turn",
};

const FAULTS: Record<Fault, string> = {
  falseInRun: "A real run reaches",
  notInductive: LABELS.STATE,
  tooWeak: "It allows",
  notBounded: "The loop goes on from",
  notLowered: LABELS.STATE,
};

export function JudgementPicture(judgement: Judgement) {
  const { claims, status, explanation, breach } = judgement;
  const worked = useWorked(judgement);
  const isConcealed = useContext(Concealed);
  if (worked && !isConcealed) return <WorkedProof {...worked} />;
  return (
    <>
      <Claims claims={claims} />
      <Outcome>
        <p>
          <StatusBadge status={status} /> <Sentence text={explanation} />
        </p>
        {breach && <BreachPicture {...breach} />}
      </Outcome>
    </>
  );
}

/** Each implication as a rule of inference: what is known, over what must follow. */
export function Claims({ claims }: { claims: Claim[] }) {
  return (
    <>
      {claims.map(({ hypotheses, goal }, index) => (
        <div class="card claim" key={index}>
          <Ledger>
            {hypotheses.length > 0 && (
              <Row label={LABELS.GIVEN}>
                <div class="display">
                  <Conjunction parts={hypotheses} block />
                </div>
              </Row>
            )}
            <Row label={LABELS.SHOW}>
              <Display formula={goal} />
            </Row>
          </Ledger>
        </div>
      ))}
    </>
  );
}

export function BreachPicture({ fault, state, after, conjunct }: Breach) {
  return (
    <div class="breach">
      <Ledger>
        {state.length > 0 && (
          <Row label={after ? LABELS.STATE : FAULTS[fault]}>
            <Values state={state} />
          </Row>
        )}
        {after && (
          <Row label={LABELS.LEADS_TO}>
            <Values state={after} />
          </Row>
        )}
        <Row label={isOfVariant(fault, conjunct) ? "The variant" : LABELS.IS_FALSE}>
          <Maths formula={conjunct} />
        </Row>
      </Ledger>
    </div>
  );
}

/** A variant's breach may name the variant itself, and not a claim about it. */
function isOfVariant(fault: Fault, { tree }: Formula): boolean {
  return (fault === "notBounded" || fault === "notLowered") && tree.kind !== "relation";
}
