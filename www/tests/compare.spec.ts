import type { Locator, Page } from "@playwright/test";
import { expect, formulas, test } from "./support/playground.ts";

function sides(page: Page) {
  return {
    ours: page.getByRole("region", { name: "Distillation" }),
    theirs: page.getByRole("region", { name: "Induction-iteration" }),
  };
}

async function rawSize(column: Locator): Promise<number> {
  return Number((await column.locator(".sizes b").first().innerText()).replaceAll(",", ""));
}

test("on Example 2 one side closes its graph while the other's tree doubles", async ({
  app,
  page,
}) => {
  await app.open("example=fast-power&view=compare&round=4");
  const { ours, theirs } = sides(page);
  await expect(ours.locator(".arrow.fold")).toHaveCount(1);
  await expect(theirs.getByRole("img")).toHaveAccessibleName(/adds 1, 1, 2, 4, 8\. It is open/);
  const before = { ours: await rawSize(ours), theirs: await rawSize(theirs) };
  await page.keyboard.press("ArrowRight");
  await expect(app.heading).toContainText("5 iterations");
  expect(await rawSize(theirs)).toBeGreaterThan(1.9 * before.theirs);
  expect(await rawSize(ours)).toBe(before.ours);
  await expect(app.step).toContainText("none the distiller’s");
  await expect(theirs.getByRole("img")).toContainText("schematic");

  await page.setViewportSize({ width: 1280, height: 720 });
  await app.open("example=fast-power&view=compare&round=8&present=1");
  await expect(page.getByRole("img", { name: /^Symbols after each/ })).toBeInViewport({ ratio: 1 });
  const size = await app.step.evaluate((slide) => getComputedStyle(slide).fontSize);
  expect(Number.parseFloat(size)).toBeGreaterThanOrEqual(19);
});

test("each verdict waits for the round in which its method stops", async ({ app, page }) => {
  await app.open("example=fast-power&view=compare");
  const { ours, theirs } = sides(page);
  for (let round = 0; round <= 8; round++) {
    await expect(app.position).toHaveText(`${round + 1} / 9`);
    await expect(ours.locator(".verdict")).toHaveText(round >= 3 ? [/Proved/] : []);
    await expect(ours.locator(".arrow.fold")).toHaveCount(round >= 3 ? 1 : 0);
    await expect(theirs.locator(".verdict")).toHaveText(round === 8 ? [/Unknown/] : []);
    await page.keyboard.press("ArrowRight");
  }
});

test("with outcomes hidden, a round shows nothing until it is asked to", async ({ app, page }) => {
  await app.open("example=fast-power&view=compare&round=3&guess=1");
  const { ours } = sides(page);
  await expect(ours.locator(".approximation")).toHaveCount(3);
  await expect(ours).not.toContainText("Proved");
  await page.keyboard.press("ArrowRight");
  await expect(ours.locator(".approximation")).toHaveCount(5);
  await expect(ours).toContainText("Proved");
});

test("the chart's scale is linear, and does not tell of later rounds", async ({ app, page }) => {
  await app.open("example=fast-power&view=compare&round=2");
  const chart = page.getByRole("img", { name: /^Symbols after each iteration/ });
  await expect(chart).not.toContainText(/\d,\d{3}/);
  await app.button("Last round").click();
  await expect(chart).toContainText(/\d\d,\d{3}/);
  const line = (await chart.locator(".iteration .trend").getAttribute("d")) ?? "";
  const heights = [...line.matchAll(/ ([\d.]+)/g)].map(([, y]) => Number(y));
  const rise = (round: number) => (heights[0] ?? 0) - (heights[round] ?? 0);
  expect(rise(8)).toBeGreaterThan(3 * rise(7));
});

for (const width of [360, 1280]) {
  test(`no formula is clipped at ${width} px`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 800 });
    await app.open("example=fast-power&view=compare&round=4");
    await page.getByText(/^Write out/).click();
    expect((await formulas(app.step)).length).toBeGreaterThan(5);
    const clipped = await app.step.locator("[data-ascii]").evaluateAll(
      (all) =>
        all.filter((formula) => {
          const { right, bottom } = formula.getBoundingClientRect();
          const frame = formula
            .closest("svg, .scroller:not(.sheet), section")
            ?.getBoundingClientRect();
          return !frame || right > frame.right + 1 || bottom > frame.bottom + 1;
        }).length,
    );
    expect(clipped).toBe(0);
  });
}

test("the limit can be set, and a huge formula is folded", async ({ app, page }) => {
  await app.open("example=fast-power&view=compare");
  await page.getByLabel("Iteration limit").fill("6");
  await expect(app.position).toHaveText("1 / 7");
  await app.button("Last round").click();
  await page.getByText(/^Write out/).click();
  await expect(app.step.locator(".folded").first()).toBeVisible();
  expect(await app.step.locator("*").count()).toBeLessThan(3000);
});

test("the gallery has a loop that only induction-iteration proves", async ({ app, page }) => {
  await app.open("example=follower&view=compare");
  await app.button("Last round").click();
  const { ours, theirs } = sides(page);
  await expect(ours).toContainText("Unknown");
  await expect(theirs).toContainText(/finished.*Proved/);
});

test("each of the three drawings saves as SVG", async ({ app, page }) => {
  await app.open("example=power&view=compare&round=3");
  for (const [index, words] of ["fold: (", "open: nothing folds", "iterations"].entries()) {
    const { text } = await app.saved(app.button("Save as SVG").nth(index));
    expect(text).toContain(words);
    expect(text).not.toContain("var(");
  }
  await expect(page.locator("svg.drawing")).toHaveCount(3);
});
