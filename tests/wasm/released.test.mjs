// The released functions take and give plain objects, in the shapes of the command line's JSON.
import assert from "node:assert/strict";
import { test } from "node:test";
import { instantiate, native } from "../../bench/engines.mjs";

const { bridge } = await instantiate();
const COUNTING = "i := 0; WHILE i < n DO i := i + 1 { i = n }";

test("a run is made of plain objects and null, whatever its variables are called", () => {
  const source = "def f(__proto__: int):\n    assert __proto__ != 3\n";
  const run = bridge.verify(source);
  assert.deepEqual(run, JSON.parse(native("verify", source).answer));
  assert.deepEqual(Object.entries(run.counterexample.inputs), [["__proto__", "3"]]);
  assert.equal(run.annotated, null);
});

test("options that are absent or undefined have their defaults", () => {
  const expected = bridge.verify(COUNTING);
  for (const options of [null, {}, { method: undefined }, { language: null }]) {
    assert.deepEqual(bridge.verify(COUNTING, options), expected);
  }
  const total = bridge.verify(COUNTING, { method: "paper", iterationLimit: 3, total: true });
  assert.equal(total.loops[0].variant, "n - i");
});

test("faulty options are refused with their cause", () => {
  const faults = [
    [{ metod: "paper" }, /unknown field `metod`/],
    [{ method: "magic" }, /unknown variant `magic`/],
    [{ iterationLimit: -1 }, /-1/],
    ["paper", /expected an object/],
  ];
  for (const [options, cause] of faults) {
    assert.throws(() => bridge.verify(COUNTING, options), cause);
  }
});

test("a worker posts each stage, and marks it", () => {
  const posted = [];
  const question = JSON.stringify({ verify: { source: COUNTING, options: {} } });
  bridge.playground(question, { performance, postMessage: ({ stage }) => posted.push(stage) });
  assert.ok(posted.length > 1);
  assert.deepEqual(
    performance.getEntriesByType("mark").map(({ name }) => name),
    posted,
  );
});
