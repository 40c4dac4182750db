import type { Picture } from "../engine/types.ts";
import { Descent } from "../figures/descent.tsx";
import { Conjunction, Sentence } from "../math/formula.tsx";
import { Aftermath, Ledger, Row } from "./parts.tsx";

/** What each turn lowers, what that relies on, and a small run in which it falls. */
export function VariantPicture({
  components,
  support,
  run,
}: Extract<Picture, { kind: "variant" }>) {
  return (
    <>
      <Ledger>
        <Row label={components.length > 1 ? "The variant, in order" : "The variant"} result>
          <span class="display">
            <span>
              <Sentence
                text={components.flatMap((each, index) => (index > 0 ? [", ", each] : each))}
              />
            </span>
          </span>
        </Row>
        {support.length > 0 && (
          <Aftermath>
            <Row label="It relies on">
              <Conjunction parts={support} block />
            </Row>
          </Aftermath>
        )}
      </Ledger>
      <Aftermath>{run && <Descent execution={run} />}</Aftermath>
    </>
  );
}
