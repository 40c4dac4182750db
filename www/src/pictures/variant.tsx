import type { Picture } from "../engine/types.ts";
import { Descent } from "../figures/descent.tsx";
import { Conjunction, Display } from "../math/formula.tsx";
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
        {components.map((component, index) => (
          <Row key={index} label={index === 0 ? "Variant" : "then"} result>
            <Display formula={component} />
          </Row>
        ))}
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
