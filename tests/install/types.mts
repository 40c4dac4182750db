// The npm package's types are exact, and true of what it returns.
import assert from "node:assert/strict";
import { check, prove, type Verdict, verify } from "loopstill-wasm";

const wrong = "x := n + 1 { x = n }";
const verdicts: Verdict[] = [
  verify(wrong).verdict,
  check("SKIP { True }").verdict,
  prove("x <= x + 1").verdict,
];
assert.deepEqual(verdicts, ["refuted", "proved", "proved"]);

const input: string | undefined = verify(wrong, { method: "paper" }).counterexample?.inputs.n;
assert.equal(input, "0");

// @ts-expect-error There is no such option.
assert.throws(() => verify(wrong, { metod: "paper" }), /unknown field `metod`/);
// @ts-expect-error There is no such method.
assert.throws(() => verify(wrong, { method: "magic" }), /options are not valid/);
