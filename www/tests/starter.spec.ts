/** The opening example does not wait for the whole engine. */

import { ENGINE, holdEngine } from "./support/engine.ts";
import { expect, programField, test } from "./support/playground.ts";
import { COUNTING } from "./support/released.ts";

const STARTER = "**/starter-*.wasm";

test("the first step shows before the engine arrives, and an edit then reaches it", async ({
  app,
  page,
}) => {
  const release = await holdEngine(page);
  const fetched = page.waitForRequest(ENGINE);
  await app.visit(app.site);
  await expect(app.verdict).toContainText("Proved");
  await expect(app.heading).toBeVisible();
  await fetched;
  release();
  await app.write("x := n + 1 { x = n }");
  await expect(app.verdict).toContainText("Refuted");
});

test("a question that the starter cannot answer waits for the engine", async ({ app, page }) => {
  const release = await holdEngine(page);
  const trapped = new Promise((ended) => page.on("worker", (worker) => worker.on("close", ended)));
  await page.goto(`${app.site}#example=power&method=iteration&v=1`);
  await trapped;
  await expect(app.step).toHaveCount(0);
  release();
  await expect(app.verdict).toContainText("Unknown");
  await expect(app.heading).toBeVisible();
});

test("the opening example works without its starter", async ({ app, page }) => {
  await page.route(STARTER, (route) => route.fulfill({ status: 404 }));
  await app.visit(app.site);
  await expect(app.verdict).toContainText("Proved");
});

test("a link to another program does not download the starter", async ({ app, page }) => {
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  await app.open(programField(COUNTING));
  await expect(app.verdict).toContainText("Proved");
  expect(asked.filter((address) => address.endsWith(".wasm"))).toEqual([
    expect.stringContaining("loopstill_bg"),
  ]);
});
