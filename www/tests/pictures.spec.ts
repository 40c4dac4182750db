import type { Locator } from "@playwright/test";
import { expect, formulas, programField, test } from "./support/playground.ts";

const colourOf = (element: Locator) => element.evaluate((each) => getComputedStyle(each).color);

test("WLP lights its statement and marks what was substituted", async ({ app, page }) => {
  await app.open("example=power&step=1.2.wlp");
  await expect
    .poll(async () => (await page.locator(".source-lit").allTextContents()).join(""))
    .toBe("y := y * k");
  await expect(app.step.locator(".below mark")).toHaveText("y");
  await expect(app.step.locator(".above mark")).toHaveText("y · k");
  await page.keyboard.press("ArrowRight");
  await expect(app.step.locator(".above mark")).toHaveText("x + 1");
});

test("paths stand side by side, and a dropped one says why", async ({ app }) => {
  await app.open("example=fast-power&step=1.2.simplification");
  const [first, second] = await app.step.locator(".calculation").all();
  expect((await first?.boundingBox())?.y).toBe((await second?.boundingBox())?.y);
  await expect(app.step.locator(".result").last()).toHaveText(/^Dropped .{10,}/);
});

test("a law opens its proof, to collapse, zoom and pan by keyboard", async ({ app, page }) => {
  await app.open("example=power&step=1.3.simplification");
  const law = app.step.getByTitle("Open its proof").first();
  await law.press("Enter");
  const nodes = app.dialog.locator(".box");
  await expect(nodes.nth(2)).toBeVisible();
  await nodes.first().press("Enter");
  await expect(nodes).toHaveCount(1);
  await nodes.first().press("Enter");
  await expect(nodes.nth(2)).toBeVisible();
  for (let times = 0; times < 6; times++) await app.button("Zoom in").press("Enter");
  const frame = app.dialog.getByRole("group", { name: "Process tree" });
  await frame.press("ArrowDown");
  await expect.poll(() => frame.evaluate((box) => box.scrollTop)).toBeGreaterThan(0);
  await page.keyboard.press("Escape");
  await expect(law).toBeFocused();
});

test("a distillation opens its process tree", async ({ app }) => {
  const source = "i := 0; WHILE i < n DO i := (\\m. m + 1) i { i = n }";
  await app.open(`${programField(source)}&method=paper&step=1.2.simplification`);
  await app.step.getByTitle("Open its process tree").first().click();
  await expect(app.dialog.locator(".box").first()).toBeVisible();
});

test("an embedding joins coupled nodes and marks dives, or shows where it fails", async ({
  app,
}) => {
  await app.open("example=power&step=1.3.embedding");
  // Each of the 13 nodes of (2) has a partner, and (3) has grown in two places.
  await expect(app.step.locator(".join.coupled")).toHaveCount(13);
  await expect(app.step.locator(".node.dive")).toHaveCount(2);
  await expect(app.step.locator(".node.failed")).toHaveCount(0);
  await app.button("(1) no").click();
  await expect(app.step.locator(".node.failed")).toHaveCount(2);
  await expect(app.step.locator(".ledger dt").first()).toHaveText("(1)");
});

test("a generalisation colours what differs, and the colours last", async ({ app, page }) => {
  await app.open("example=power&step=1.4.generalisation");
  const table = app.step.getByRole("table");
  expect((await formulas(table)).sort()).toEqual(["1", "1 + 1", "k", "k * k"]);
  const colours = await Promise.all((await table.locator("th var").all()).map(colourOf));
  expect(new Set(colours).size).toBe(2);
  const marks = await Promise.all((await app.step.locator("mark.differs").all()).map(colourOf));
  expect(marks).toEqual([...colours, ...colours, ...colours]);
  await page.keyboard.press("End");
  await expect(app.step).toHaveAttribute("data-kind", "outline");
  const listed = page.getByRole("navigation").locator(".name.general");
  const fillOf = (name: Locator) => name.evaluate((each) => getComputedStyle(each).fill);
  expect(await Promise.all((await listed.all()).slice(-2).map(fillOf))).toEqual(colours);
});

test("the run ends with definitions, a closed form, three requirements and an outline", async ({
  app,
  page,
}) => {
  await app.open("example=power&step=1.0.definition");
  await expect(app.step).toContainText(/At the exit.*One iteration earlier.*On entry/);
  await app.open("example=power&step=1.0.closedForm");
  expect((await formulas(app.step)).join()).toContain("k ^ (n - x)");
  await app.open("example=power&step=1.0.requirement");
  for (const requirement of ["Entry", "Preservation", "Exit"]) {
    await expect(app.heading).toHaveText(new RegExp(`^${requirement}: .* Yes$`));
    await expect(app.step.locator('[data-move="done"]').first()).toBeVisible();
    await page.keyboard.press("ArrowRight");
  }
  expect(await formulas(app.step.locator("[data-role=invariant]").first())).toEqual([
    "x <= n /\\ y = k ^ x",
  ]);
});

test("an inner loop's search is shown inside the outer one's", async ({ app, page }) => {
  await app.open("example=nested-power-bare&method=paper&step=2.2.wlp");
  await expect(app.step).toContainText("loop on line 4 › inner loop on line 7");
  await expect(page.locator(".contents .search .search .approximation").first()).toBeVisible();
});

test("a later stage names itself and lists its candidates", async ({ app }) => {
  await app.open("example=selection-sort&step=0.0.candidates");
  await expect(app.step.locator(".whereabouts .label")).not.toBeEmpty();
  await expect(
    app.step.getByRole("list", { name: "Candidates" }).getByRole("math").first(),
  ).toBeVisible();
});

test("Example 4 points at the step that lost y, and its remedy works", async ({ app, page }) => {
  await app.open("example=swapped-power&method=paper");
  await page.keyboard.press("End");
  await app.button("Show the step where it went wrong").click();
  await expect(app.step).toHaveAttribute("data-kind", "generalisation");
  await page.keyboard.press("End");
  await app.step.locator("button.primary").click();
  await expect(app.editor).toContainText("y := y * k");
  await expect(app.verdict).toContainText("Proved");
});

test("a refuted program shows its failing run", async ({ app }) => {
  await app.open("example=rare-failure&step=0.0.failingRun");
  await expect(app.verdict).toContainText("n = 64");
  await expect(app.step.getByRole("row").last()).toContainText("specification fails");
});

test("formulas are set as mathematics and copied as ASCII", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await app.open("example=power&step=1.1.exit");
  await expect(app.verdict).toContainText("x ≤ n ∧ y = k");
  await expect(app.verdict.locator("sup")).toHaveText("x");
  await app.verdict.selectText();
  await page.keyboard.press("ControlOrMeta+c");
  expect(await clipboard()).toBe("Proved Invariant: x <= n /\\ y = k ^ x");
  await app.button("Copy as ASCII").nth(1).press("Enter");
  await expect.poll(clipboard).toBe("y = k ^ n");
});
