import { LABELS } from "../engine/labels.ts";
import type { Exit, Wlp, WlpPath } from "../engine/types.ts";
import { Display } from "../math/formula.tsx";
import { marking } from "../math/marks.ts";
import { FormulaRow, Ledger, Outcome, PathTitle } from "./parts.tsx";

/** This many lines are shown on each side of the current statement. */
const CONTEXT_LINES = 3;

export function ExitPicture({ guard, postcondition, assertion }: Exit) {
  return (
    <Ledger>
      <FormulaRow label={LABELS.GUARD} formula={guard} />
      <FormulaRow label={LABELS.POSTCONDITION} formula={postcondition} />
      <FormulaRow label="So, at the exit" formula={assertion} result />
    </Ledger>
  );
}

/** The loop's body, with the assertion on its way up through it. */
export function WlpPicture({ lines, current, paths }: Wlp) {
  const statement = lines[current] ?? "";
  const first = Math.max(0, current - CONTEXT_LINES);
  const end = current + 1 + CONTEXT_LINES;
  const toCome = [...(first > 0 ? ["⋯"] : []), ...lines.slice(first, current)];
  const passed = [...lines.slice(current + 1, end), ...(end < lines.length ? ["⋯"] : [])];
  return (
    <div class="wlp">
      {toCome.length > 0 && <pre>{toCome.join("\n")}</pre>}
      <Assertions paths={paths} side="above" />
      <pre class="current">
        {statement.slice(0, statement.search(/\S|$/))}
        <mark>{statement.trimStart()}</mark>
      </pre>
      <Assertions paths={paths} side="below" />
      {passed.length > 0 && <pre>{passed.join("\n")}</pre>}
    </div>
  );
}

function Assertions({ paths, side }: { paths: WlpPath[]; side: "above" | "below" }) {
  return (
    <div class={`paths ${side}`}>
      {paths.map((path, index) => {
        const formula = <Display formula={path[side]} marks={marking(path.changed, "changed")} />;
        const conditions = side === "above" ? path.conditions : [];
        return (
          <div class="assertion" key={index}>
            <span class="unseen">{side === "above" ? LABELS.ABOVE : LABELS.BELOW}:</span>
            <PathTitle index={index} count={paths.length} conditions={conditions} />
            {side === "above" ? <Outcome>{formula}</Outcome> : formula}
          </div>
        );
      })}
    </div>
  );
}
