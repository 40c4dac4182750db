import { expect, formulas, test } from "./support/playground.ts";
import { example, GALLERY } from "./support/programs.ts";

test("the page opens on the idea of Example 1, computed in a worker", async ({ app, page }) => {
  await app.visit(app.site);
  await app.expectSource(example("power"));
  await expect(app.heading).toHaveText("The idea");
  await app.button("Next step").click();
  await expect(app.position).toHaveText(/^1 \//);
  await expect(app.step).toHaveAttribute("data-kind", "exit");
  await expect(app.heading).not.toBeEmpty();
  await expect(app.verdict).toContainText("Proved");
  expect(await formulas(app.verdict)).toEqual(["x <= n /\\ y = k ^ x"]);
  expect(page.workers().length).toBeGreaterThan(0);
  expect((await formulas(page.getByRole("navigation"))).slice(0, 3)).toEqual([
    "x >= n /\\ y = k ^ n",
    "x + 1 = n /\\ y * k = k ^ n",
    "x + (1 + 1) = n /\\ y * (k * k) = k ^ n",
  ]);
});

test("the keys step wherever focus is, except in text", async ({ app, page }) => {
  await app.open();
  for (const focus of [app.button("Automatic"), page.getByRole("slider"), app.button("Format")]) {
    await focus.press("ArrowRight");
    await focus.press("ArrowRight");
    await focus.press("ArrowLeft");
    await expect(app.position).toHaveText(/^1 \//);
    await focus.press("End");
    await expect(app.step).toHaveAttribute("data-kind", "outline");
    await focus.press("Home");
    await expect(app.position).toHaveText(/^0 \//);
  }
  await app.editor.press("End");
  await app.editor.press("ArrowRight");
  await expect(app.position).toHaveText(/^0 \//);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expect(app.position).toHaveText(/^1 \//);
});

test("each step is announced, with its formulas in words", async ({ app, page }) => {
  await app.open("example=power&step=1.0.requirement.2");
  const announcement = page.locator(".transport [aria-live]");
  await expect(announcement).toContainText(await app.heading.innerText());
  await page.keyboard.press("Home");
  await expect(announcement).toContainText(/^The idea, before \d+ steps/);
  await page.keyboard.press("ArrowRight");
  await expect(announcement).toContainText(/^Step 1 of \d+/);
  await expect(app.verdict.getByRole("math")).toHaveAccessibleName(
    "x ≤ n and y = k to the power x",
  );
});

test("play, pause, the slider and the jump move through the run", async ({ app, page }) => {
  await page.clock.install();
  await app.open();
  await app.button("Play").click();
  await expect(app.position).toHaveText(/^[3-9] \//);
  await app.button("Pause").click();
  const paused = await app.position.innerText();
  await page.clock.fastForward(10_000);
  await expect(app.position).toHaveText(paused);

  await page.getByRole("slider").fill("1");
  const current = page.locator('[aria-current="location"]');
  for (const number of [1, 2, 3, 4]) {
    await app.button("Next approximation").click();
    await expect(current).toHaveAccessibleName(new RegExp(`^\\(${number}\\)`));
  }
  await expect(app.step).toHaveAttribute("data-kind", "generalisation");
  await page
    .getByRole("navigation")
    .getByRole("button", { name: /^\(2\)/ })
    .click();
  await expect(current).toHaveAccessibleName(/^\(2\)/);
});

test("the method can be changed, and Example 4 needs more than the paper's", async ({ app }) => {
  await app.open("example=swapped-power&method=paper");
  await expect(app.verdict).toContainText("Unknown");
  expect(await formulas(app.verdict)).toContain("y");
  await app.button("Automatic").click();
  await expect(app.verdict).toContainText("Proved");
});

test("errors show as one types, at the right place after symbols, with a fix", async ({
  app,
  page,
}) => {
  await app.open();
  await app.write("{ 𝑛 ≥ 0 ∧ i ≤ 𝑛 } x := 2 { x = 2 * i }");
  await expect(app.verdict).toContainText("Refuted");
  await app.write("{ 𝑛 ≥ 0 ∧ i ≤ 𝑛 } x := 2i { x = 2 * i }");
  await expect(app.verdict).toContainText("Error");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("2i");
  await expect(page.locator(".stale")).toBeVisible();
  await app.button(/^Fix/).click();
  await expect(app.verdict).toContainText("Proved");
});

for (const { name, title, teaches } of GALLERY) {
  test(`the gallery opens ${name}, and every step of it draws`, async ({ app, page }) => {
    await app.open("example=power&view=run");
    await app.button("Examples").press("Enter");
    await app.button(`${title} ${teaches}`).press("Enter");
    await app.expectSource(example(name));
    await app.button("Automatic").click();
    await app.settled();
    const isWrong = ["off-by-one", "wrong-order", "rare-failure", "below-zero"].includes(name);
    const verdict = name === "false-invariant" ? "Unknown" : isWrong ? "Refuted" : "Proved";
    await expect(app.verdict).toContainText(verdict);
    const count = await page
      .getByRole("slider")
      .evaluate(({ min, max }: HTMLInputElement) => Number(max) - Number(min) + 1);
    const drawn = await page.evaluate(async (steps) => {
      let pictures = 0;
      for (let step = 0; step < steps; step++) {
        if (document.querySelector('[aria-current="step"] > .picture > *')) pictures++;
        dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
        await new Promise((resolve) => setTimeout(resolve));
      }
      return pictures;
    }, count);
    expect(drawn).toBe(count);
  });
}

test("another program that cannot be read does not keep the last one's steps", async ({
  app,
  page,
}) => {
  await app.open();
  await app.write("Algorithm Halve(n): repeat something");
  await expect(app.verdict).toContainText("cannot be read");
  await expect(page.locator(".stale")).toHaveCount(0);
  await expect(app.step).toHaveCount(0);
});
