import { expect, formulas, programField, test } from "./support/playground.ts";

const FILL = `method Fill(a: array<int>, v: int) modifies a
  ensures forall k :: 0 <= k < a.Length ==> a[k] == v
{ var i := 0; while i < a.Length { a[i] := v; i := i + 1; } }`;

test("a requirement's step shows its worked proof, with each change marked", async ({ app }) => {
  await app.open("example=power&step=1.0.requirement.2");
  const calculation = app.step.getByRole("list", { name: "Calculation" }).last();
  await expect(calculation).toContainText(/substitute.*split off one factor.*use \(\d\)/);
  expect(await formulas(calculation)).toContain("y * k = k ^ x * k");
  await expect(calculation.locator('[data-move="same"] mark.changed')).toHaveCount(2);
  await expect(app.step.getByRole("list", { name: "Hypotheses" })).toContainText("invariant");
});

test("a worked proof stays hidden until the outcome is shown", async ({ app, page }) => {
  await app.open("example=power&step=1.0.requirement.2&guess=1");
  await expect(app.step).toContainText("Given");
  await expect(page.locator(".worked")).toHaveCount(0);
  await page.keyboard.press("ArrowRight");
  await expect(page.locator(".worked")).toBeVisible();
});

test("one's own invariant and variant open into worked proofs", async ({ app, page }) => {
  await app.open("example=power&view=try&invariant.1=k+%5E+x+%3D+y&variant.1=n+-+x");
  const proofOf = async (requirement: string) => {
    const item = page.locator(".requirements > li", { hasText: `${requirement} Holds` });
    await item.getByText("The worked proof").click();
    return item.locator(".worked");
  };
  const preservation = await proofOf("Preservation");
  await expect.poll(() => formulas(preservation)).toContain("k ^ (x + 1) = y * k");
  const descent = await proofOf("Lowered by each turn");
  await expect.poll(() => formulas(descent)).toContain("n - (x + 1) < n - x");
});

test("an empty box invites an attempt, and a failing one is headed by its fault", async ({
  app,
  page,
}) => {
  await app.open("example=power&view=try");
  await expect(app.verdict).toContainText("Type a first attempt");
  await expect(page.getByRole("list", { name: "Requirements" })).toHaveCount(0);
  const field = page.getByLabel("Invariant of the loop");
  await field.fill("y = 0");
  await expect(app.verdict).toContainText("False at the start");
  await field.fill("y = k ^ x");
  await expect(app.verdict).toContainText("Too weak");
});

test("hints grow, and start again from a changed attempt", async ({ app, page }) => {
  await app.open("example=power&view=try&invariant.1=x+%3C+n+%2B+1");
  const hints = page.getByRole("list", { name: "Hints" });
  const titles = ["A question", "A state", "The shape", "The conjunct"];
  for (const count of [1, 2, 3, 4]) {
    expect(await formulas(hints)).not.toContain("y = k ^ x");
    await app.button(count === 1 ? "Hint" : "Another hint").click();
    await expect(hints.locator(".label")).toHaveText(titles.slice(0, count));
  }
  expect(await formulas(hints)).toContain("y = k ^ x");
  expect(await formulas(hints)).not.toContain("x <= n");
  await expect(app.button("Another hint")).toHaveAttribute("aria-disabled", "true");
  await page.getByLabel("Invariant of the loop").fill("y = 0");
  await app.button("Hint").click();
  await expect(hints).toHaveText(/^A question.*before the first turn[^.]*$/);
});

test("hints about an array are in the program's language", async ({ app, page }) => {
  await app.open(
    `${programField(FILL)}&language=dafny&view=try&invariant.1=0+%3C%3D+i+%3C%3D+a.Length`,
  );
  const hints = page.getByRole("list", { name: "Hints" }).getByRole("listitem");
  for (const count of [1, 2, 3, 4]) {
    await app.button(count === 1 ? "Hint" : "Another hint").click();
    await expect(hints).toHaveCount(count);
  }
  await expect(hints.last().locator("code")).toContainText([
    /^forall .*a\[k\] == v/,
    /^0 <= i <= a.Length && \(forall /,
  ]);
});

test("a student alone types the hidden approximation", async ({ app, page }) => {
  await app.open("example=power&method=paper&step=1.4.generalisation&guess=1");
  const field = page.getByLabel("Your next approximation");
  const guess = page.locator(".guess");
  await field.fill("x + p = n /\\ y + q = k ^ n");
  await expect(guess).toContainText("Not yet");
  await field.fill("x + p =");
  await expect(field).toHaveAttribute("aria-invalid", "true");
  await field.fill("q * y = k ^ n /\\ n = p + x");
  await expect(guess).toContainText("Right");
  await app.button("Show the step").click();
  await expect(guess).toHaveCount(0);
  await expect(app.step.locator(".concealed")).toHaveCount(0);
});
