/** The engine comes in two parts, and no answer depends on which is at hand. */

import { readdirSync, readFileSync } from "node:fs";
import { join as path } from "node:path";
import { join } from "../src/engine/bodies.ts";
import { hold, REST } from "./support/parts.ts";
import { expect, programField, test } from "./support/playground.ts";
import { example, ROOT, SITE } from "./support/programs.ts";
import { COUNTING, FORMAT_1 } from "./support/released.ts";

const IN_PYTHON = `${programField(example("python-squares"))}&language=python`;

test("the parts join to the very engine that was built", () => {
  const assets = path(SITE, "assets");
  const [first, rest] = ["engine-first", "engine-rest"].map((part) => {
    const name = readdirSync(assets).find((file) => file.startsWith(part)) ?? part;
    return new Uint8Array(readFileSync(path(assets, name)));
  });
  if (!first || !rest) throw new Error("A part is missing.");
  const whole = readFileSync(path(ROOT, "wasm/pkg/loopstill_bg.wasm"));
  expect(whole.equals(join(first, rest))).toBe(true);
  expect(first.length).toBeLessThan(0.75 * whole.length);
});

for (const link of ["", FORMAT_1.program, `#${programField(COUNTING)}&v=1`]) {
  test(`the first step does not wait for the rest, in "${link.slice(0, 24)}"`, async ({
    app,
    page,
  }) => {
    await hold(page, REST);
    await page.goto(`${app.site}${link}`);
    await expect(app.verdict).toContainText("Proved");
    await expect(app.heading).toBeVisible();
  });
}

test("a program that needs the rest waits for it, and holds up no other", async ({ app, page }) => {
  const release = await hold(page, REST);
  const asked = page.waitForRequest(REST);
  await page.goto(`${app.site}#${IN_PYTHON}&v=1`);
  await asked;
  await app.editorArrived();
  await expect(app.step).toHaveCount(0);
  await app.write(COUNTING);
  await expect(app.verdict).toContainText("Proved");
  await app.write(example("c-division"));
  await expect(page.locator('[aria-busy="true"]').first()).toBeVisible();
  release();
  await app.settled();
  await expect(app.verdict).toContainText("Proved");
});

test("if the rest is gone, a program that needs it asks for a reload", async ({ app, page }) => {
  await page.route(REST, (route) => route.fulfill({ status: 404 }));
  await app.open(IN_PYTHON);
  await expect(app.verdict).toContainText("The site may have been updated");
  await page.unrouteAll();
  await app.button("Reload").first().click();
  await expect(app.verdict).toContainText("Proved");
});
