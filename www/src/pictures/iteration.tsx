import { YesOrNo } from "../controls/badge.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Growth, Iteration } from "../engine/types.ts";
import { withSeparators } from "../math/linear.ts";
import { Excerpt, Outcome } from "./parts.tsx";

export function IterationPicture(iteration: Iteration) {
  const { index, raw, simplified, established, inductive, growth } = iteration;
  return (
    <>
      <ul class="questions">
        <li>
          <span>
            Does <Indexed name="I" index={index} />, all the clauses so far, hold on entry?
          </span>
          <Outcome>
            <YesOrNo answer={established} />
          </Outcome>
        </li>
        <li>
          <span>
            Does <Indexed name="I" index={index} /> imply <Indexed name="P" index={index + 1} />?
          </span>
          <Outcome>
            <YesOrNo answer={inductive} />
          </Outcome>
        </li>
      </ul>
      <div class="buttons">
        <span>
          Size of <Indexed name="I" index={index} />:
        </span>
        <Sizes {...growth} />
      </div>
      <div class="paths">
        <div>
          <p class="muted">
            <Indexed name="P" index={index} /> as WLP gives it
          </p>
          <Excerpt label={LABELS.RAW} formula={raw} />
        </div>
        <div>
          <p class="muted">{LABELS.SIMPLIFIED}</p>
          <Excerpt label={LABELS.SIMPLIFIED} formula={simplified} />
        </div>
      </div>
    </>
  );
}

export function Sizes({ rawSize, simplifiedSize, clauses }: Growth) {
  return (
    <p class="sizes">
      <span>
        <b>{withSeparators(rawSize)}</b> symbols raw
      </span>{" "}
      <span>
        <b>{withSeparators(simplifiedSize)}</b>{" "}
        {/* Each clause repeats its premises, so splitting can make a formula longer. */}
        {simplifiedSize > rawSize ? "as clauses" : "simplified"}
      </span>{" "}
      <span>
        <b>{withSeparators(clauses)}</b> {clauses === 1 ? "clause" : "clauses"}
      </span>
    </p>
  );
}

export function Indexed({ name, index }: { name: string; index: number }) {
  return (
    <span class="math">
      <var>{name}</var>
      <sub>{index}</sub>
    </span>
  );
}
