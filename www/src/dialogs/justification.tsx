import { Errors } from "../controls/message.tsx";
import { Progress } from "../controls/progress.tsx";
import type { Basis } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { ProcessFigure } from "../figures/process-tree.tsx";
import { Display } from "../math/formula.tsx";
import { Colours } from "../math/marks.ts";
import { ShowsNesting } from "../math/nesting.ts";
import { DistillationPicture } from "../pictures/distillation.tsx";

interface Props {
  basis: Basis;
  onOpen(basis: Basis): void;
}

/** What justifies a rewrite: a law's proof, or the distiller's process tree. */
export function Justification({ basis, onOpen }: Props) {
  const law = useAnswer<"law">(basis.kind === "law" ? { kind: "law", name: basis.name } : null);
  const distilled = useAnswer<"distil">(
    basis.kind === "distillation" ? { kind: "distil", source: basis.source, level: 2 } : null,
  );
  const answer = basis.kind === "law" ? law : distilled;
  const proof = law.reply?.proof;
  return (
    <ShowsNesting.Provider value>
      <Progress work={answer}>
        <Errors diagnostics={answer.diagnostics} />
        {distilled.reply && <DistillationPicture {...distilled.reply} />}
        {proof && (
          // A law's variables are its own, whatever the run has called by the same names.
          <Colours.Provider value={{}}>
            <h3>{proof.title}</h3>
            <Display formula={proof.statement} />
            <p class="buttons">
              No law is assumed. This one is proved from the operators’ definitions over Zero and
              Succ
              {proof.uses.length > 0 ? ", and from these earlier laws:" : "."}
              {proof.uses.map((name) => (
                <button
                  type="button"
                  class="link"
                  key={name}
                  onClick={() => onOpen({ kind: "law", name })}
                >
                  {name}
                </button>
              ))}
            </p>
            <ProcessFigure tree={proof.tree} />
          </Colours.Provider>
        )}
      </Progress>
    </ShowsNesting.Provider>
  );
}
