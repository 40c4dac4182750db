import { expect, formulas, programField, test } from "./support/playground.ts";

test("one's own invariant is judged as it is typed", async ({ app, page }) => {
  await app.open();
  await app.button("Your invariant").click();
  const field = page.getByLabel("Invariant of the loop on line 4");
  const results = page.locator(".requirements h3");
  await field.fill("y = k ^ x");
  await expect(results).toHaveText(["Entry Holds", "Preservation Holds", "Exit Fails"]);
  await expect(page.locator(".breach")).toContainText(/x = \d/);
  await field.fill("y = k ^ x /\\");
  await expect(field).toHaveAttribute("aria-invalid", "true");
  await expect(results).toHaveCount(0);
  await field.fill("y = k ^ x /\\ x <= n");
  await expect(results).toHaveText(["Entry Holds", "Preservation Holds", "Exit Holds"]);
  await expect(app.verdict).toContainText("this proves the program");
});

test("a program runs on chosen inputs, and a bad input is named", async ({ app, page }) => {
  await app.open("example=power&view=run");
  await page.getByLabel("Value of k").fill("7");
  await page.getByLabel("Value of n").fill("4");
  await expect(page.getByRole("row")).toHaveCount(7);
  await expect(page.getByRole("row").last()).toContainText("2401");
  await page.getByLabel("Value of n").fill("-1");
  await expect(page.getByRole("alert")).toContainText("natural number");
});

test("a run says which invariant it checks, unless the class is to guess it", async ({
  app,
  page,
}) => {
  const checked = page.getByRole("list", { name: "Invariants checked" });
  await app.open("example=power&view=run");
  await expect(checked).toContainText("Line 4 checks the invariant that Loopstill found");
  expect(await formulas(checked)).toEqual(["x <= n /\\ y = k ^ x"]);
  await app.open("example=power&view=run&invariant.1=x+%3C+2");
  await expect(checked).toHaveText("Line 4 checks your own invariant: x < 2");
  await expect(app.verdict).toContainText("The invariant fails");
  await app.open(`${programField("WHILE i < n DO { i >= 0 } i := i + 1 { i >= n }")}&view=run`);
  await expect(checked).toHaveText("Line 1 checks the invariant in the program: i >= 0");
  await app.open("example=off-by-one&view=run");
  await expect(checked).toContainText("checks nothing");
  await app.open("example=power&view=run&guess=1");
  await expect(page.getByRole("table")).toBeVisible();
  await expect(checked).toHaveCount(0);
});

test("a loop that never ends is stopped", async ({ app }) => {
  await app.open(`${programField("WHILE True DO x := x + 1 { x = 0 }")}&view=run`);
  await expect(app.verdict).toContainText("Undecided");
});

test("the bench embeds and generalises two terms", async ({ app, page }) => {
  await app.open("example=power&view=bench");
  await page.getByLabel("First term").fill("a + 1");
  await page.getByLabel("Second term").fill("a + 2 * 1");
  await expect(page.getByRole("heading", { name: /^Does the/ })).toHaveText([/Yes$/, /No$/]);
  await expect.poll(() => formulas(page.getByRole("table"))).toEqual(["1", "2 * 1"]);
});

test("the bench distils an expression and proves a statement", async ({ app, page }) => {
  await app.open("example=power&view=bench");
  await app.button("Distil").click();
  await expect(page.locator(".back.fold").first()).toBeAttached();
  await app.button("Prove").click();
  await expect(app.verdict).toContainText("Proved");
  await page.getByLabel("A statement").fill("n * n <= 2 ^ n");
  await expect(app.verdict).toContainText(/Refuted.*3/);
});

test("how it works has a glossary and cites the paper", async ({ app }) => {
  await app.open();
  await app.button("How it works").click();
  await expect(app.dialog).toContainText(
    /Glossary.*Embedding.*Hamilton, Generating Loop Invariants/,
  );
});
