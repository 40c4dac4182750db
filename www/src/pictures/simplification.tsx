import { useContext } from "preact/hooks";
import { Badge } from "../controls/badge.tsx";
import { LABELS } from "../engine/labels.ts";
import type { LawUse, Rewrite, Simplification, SimplifiedPath } from "../engine/types.ts";
import { Display, Maths, Sentence } from "../math/formula.tsx";
import { marking } from "../math/marks.ts";
import { Actions } from "./context.ts";
import { Aftermath, FormulaRow, Ledger, Outcome, PathTitle } from "./parts.tsx";

export function SimplificationPicture({ paths }: Simplification) {
  return (
    <div class="paths">
      {paths.map((path, index) => (
        <div class="calculation" key={index}>
          <div>
            <PathTitle index={index} count={paths.length} conditions={path.conditions} />
          </div>
          <Calculation {...path} />
        </div>
      ))}
    </div>
  );
}

export function RewritePicture({ before, after }: Rewrite) {
  return (
    <Ledger>
      <FormulaRow label={LABELS.BEFORE} formula={before} />
      <FormulaRow label={LABELS.AFTER} formula={after} result />
    </Ledger>
  );
}

function Calculation({ before, after, laws, dropped }: SimplifiedPath) {
  return (
    <>
      <div class="assertion">
        <Display formula={before} />
      </div>
      <ol class="laws" aria-label="The laws used">
        <Aftermath>
          {laws.map((law, index) => (
            <Law key={index} {...law} />
          ))}
          {laws.length === 0 && !dropped && <li class="muted">No law is needed.</li>}
        </Aftermath>
      </ol>
      <div class="assertion result">
        <Outcome>
          {dropped ? (
            <p>
              <Badge tone="no">{LABELS.DROPPED}</Badge> <Sentence text={dropped} />
            </p>
          ) : (
            <Display formula={after} />
          )}
        </Outcome>
      </div>
    </>
  );
}

function Law({ title, basis, before, after, gone }: LawUse) {
  const actions = useContext(Actions);
  return (
    <li>
      {actions && basis.kind !== "arithmetic" ? (
        <button
          type="button"
          class="link"
          title={basis.kind === "law" ? "Open its proof" : "Open its process tree"}
          onClick={() => actions.openBasis(basis)}
        >
          {title}
        </button>
      ) : (
        <span class="law-name">{title}</span>
      )}
      <span class="rewrite">
        <Maths formula={before} marks={gone ? marking([gone], "gone") : undefined} />{" "}
        <span class={gone ? "unseen" : "operand"}>
          <span class="becomes" role="img" aria-label="becomes">
            ↝
          </span>
          <Maths formula={after} />
        </span>
      </span>
    </li>
  );
}
