import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import type { Derivation } from "../src/engine/types.ts";
import { readLink } from "../src/state/link.ts";
import { counterpart, findStep, isParted, stepNamed } from "../src/state/step-name.ts";
import { example, ROOT } from "./support/programs.ts";

/** The first release wrote this file: an example, its methods, and each step's name and heading. */
const RUNS = readFileSync(new URL("support/released-steps.txt", import.meta.url), "utf8");

const RENAMED: Record<string, string> = {
  "The paper's method stops here": "Hamilton's method stops here",
};

const COUNTERPARTS: Record<string, string> = {
  // The same choice, after the same round, which now leaves one guess to the next.
  "fibonacci auto 0.0.candidates.2": "These are not enough",
  // The closed form that was shown there was wrong, and the search now stops for want of one.
  "fibonacci auto 1.6.closedForm": "Hamilton's method stops here",
  "fibonacci paper 1.6.closedForm": "No proof was found",
};

/** Node would take the bridge's file for CommonJS, so it is given the text. */
async function loadEngine() {
  const read = (name: string) => readFileSync(join(ROOT, "wasm/pkg", name));
  const bridge: typeof import("../../wasm/pkg/loopstill.js") = await import(
    `data:text/javascript;base64,${read("loopstill.js").toString("base64")}`
  );
  bridge.initSync({ module: read("loopstill_bg.wasm") });
  return (name: string, method: string): Derivation => {
    const question = { verify: { source: example(name), options: { method } } };
    return JSON.parse(bridge.playground(JSON.stringify(question))).derivation;
  };
}

test("every step name of the first release opens the step that it named", async () => {
  const derivationOf = await loadEngine();
  let count = 0;
  for (const line of RUNS.trim().split("\n")) {
    const [run = "", ...steps] = line.split(" | ");
    const [name = "", ...methods] = run.split(" ");
    for (const method of methods) {
      const today = derivationOf(name, method);
      const first = today.departure === null ? today : derivationOf(name, "guess");
      for (const entry of steps) {
        const [, written = "", heading = ""] = /^(\S+) (.*)$/.exec(entry) ?? [];
        const link = `#example=${name}&step=${written}&v=1`;
        const { step } = readLink(link, () => ({ source: "", language: "imp" }));
        if (!step) throw new Error(`${link} names no step.`);
        const shown = isParted(today, stepNamed(today.steps, step)) ? first : today;
        const place = `${name} ${method} ${written}`;
        const opened = counterpart(shown.steps, step) ?? -1;
        expect
          .soft(shown.steps[opened]?.heading, place)
          .toBe(COUNTERPARTS[place] ?? RENAMED[heading] ?? heading);
        expect.soft(findStep(shown.steps, step), place).toBe(opened);
        count++;
      }
    }
  }
  expect(count).toBe(1387);
});
