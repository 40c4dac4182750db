import type { ComponentChildren } from "preact";
import { useContext, useState } from "preact/hooks";
import { Choice } from "../controls/choice.tsx";
import type { EmbeddingCheck, EmbeddingChecks, Formula } from "../engine/types.ts";
import { EmbeddingTrees } from "../figures/embedding-trees.tsx";
import { Sentence } from "../math/formula.tsx";
import { marking, NO_MARKS } from "../math/marks.ts";
import { Concealed } from "./context.ts";
import { Aftermath, FormulaRow, Ledger } from "./parts.tsx";

export function EmbeddingPicture({ later, large, checks, shown }: EmbeddingChecks) {
  const [chosen, choose] = useState(shown);
  const check = checks[chosen];
  if (!check) return null;
  return (
    <>
      <EmbeddingOf check={check} large={large} titles={[`(${check.earlier})`, `(${later})`]}>
        {checks.length > 1 && (
          <div class="checks">
            <span class="label">Checked against</span>
            <Choice
              label="Check against an earlier approximation"
              options={checks.map(({ earlier, holds }, index) => [
                index,
                `(${earlier}) ${holds ? "yes" : "no"}`,
              ])}
              chosen={chosen}
              onChoose={choose}
            />
          </div>
        )}
      </EmbeddingOf>
      <Aftermath>
        {(chosen !== shown || !check.holds) && (
          <p aria-live="polite">
            <Sentence text={check.explanation} />
          </p>
        )}
      </Aftermath>
    </>
  );
}

interface Props {
  check: EmbeddingCheck;
  large: Formula;
  titles: [small: string, large: string];
  children?: ComponentChildren;
}

export function EmbeddingOf({ check, large, titles, children }: Props) {
  const bare = useContext(Concealed);
  const marks = (side: 0 | 1) => {
    if (bare) return NO_MARKS;
    if (check.failure) return marking([check.failure[side]], "failed");
    return marking(side === 1 ? check.dives : [], "dive");
  };
  return (
    <>
      <div class="pair">
        <Ledger>
          <FormulaRow label={titles[0]} formula={check.small} marks={marks(0)} />
          <FormulaRow label={titles[1]} formula={large} marks={marks(1)} />
        </Ledger>
        <Aftermath>{children}</Aftermath>
      </div>
      <EmbeddingTrees check={check} large={large} titles={titles} bare={bare} />
    </>
  );
}
