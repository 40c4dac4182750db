// One link shows one run everywhere: wasm and native answer alike, byte for byte.
import assert from "node:assert/strict";
import { test } from "node:test";
import { completeRun, native, programs, wasm } from "../../bench/engines.mjs";
import { EXCESSES } from "../../bench/stress.mjs";

async function sharedAnswer(entry, input) {
  const { answer } = await wasm(entry, input);
  // A failing comparison of the whole texts would print megabytes.
  const expected = native(entry, input).answer;
  let same = 0;
  while (same < answer.length && answer[same] === expected[same]) same++;
  const around = (text) => text.slice(Math.max(0, same - 200), same + 200);
  assert.equal(around(answer), around(expected));
  return JSON.parse(answer);
}

for (const { name, source } of programs("examples", /\.(imp|c|py|dfy)$/)) {
  test(`${name} has the same steps by every method, and the same released run`, async () => {
    for (const method of ["auto", "paper", "derive", "distil", "iteration"]) {
      const { derivation } = await sharedAnswer("playground", completeRun(source, method));
      assert.ok(derivation.steps.length > 0);
    }
    await sharedAnswer("verify", source);
  });
}

for (const [name, source] of Object.entries(EXCESSES)) {
  test(`${name} gets the same answer`, () => sharedAnswer("playground", completeRun(source)));
}

const DEPTH = 190;
const DEEPEST = {
  parentheses: `x := ${"(1 + ".repeat(DEPTH / 2)}n${")".repeat(DEPTH / 2)} { x > n }`,
  sum: `x := n${" + n".repeat(DEPTH)} { x >= n }`,
  conditionals: `${"IF n > 0 THEN ".repeat(DEPTH)}x := n { n > 0 => x = n }`,
  blocks: `${"BEGIN ".repeat(DEPTH)}x := n${" END".repeat(DEPTH)} { x = n }`,
  substitutions: `x := n; ${"x := x + 1; ".repeat(3000)}{ x > n }`,
};

for (const [name, source] of Object.entries(DEEPEST)) {
  test(`the stack holds ${name} as deep as the reader allows`, async () => {
    const { run } = await sharedAnswer("playground", completeRun(source));
    assert.equal(run?.verdict, "proved");
  });
}
