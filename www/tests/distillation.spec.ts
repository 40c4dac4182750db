import { expect, formulas, programField, test } from "./support/playground.ts";

const GRAPH = "The search as a process graph";

test("the search's graph grows with the steps, and closes with the fold", async ({ app, page }) => {
  const graph = page.getByRole("group", { name: GRAPH });
  const drawn = () =>
    Promise.all(
      [".approximation", ".arrow.whistle", ".arrow.fold"].map((it) => graph.locator(it).count()),
    );
  await app.open("example=power&method=paper&step=1.3.embedding&guess=1");
  await expect.poll(drawn).toEqual([3, 0, 0]);
  await page.keyboard.press("ArrowRight");
  await expect.poll(drawn).toEqual([3, 1, 0]);
  await app.open("example=power&method=paper&step=1.6.renaming&guess=1");
  await expect.poll(drawn).toEqual([6, 2, 0]);
  await page.keyboard.press("ArrowRight");
  await expect.poll(drawn).toEqual([6, 2, 1]);
});

test("each node says what the drawing shows, and opens its step by keyboard", async ({
  app,
  page,
}) => {
  await app.open("example=power&method=paper&step=1.6.renaming&present=1");
  const nodes = page.getByRole("group", { name: GRAPH }).getByRole("button");
  await expect(nodes.nth(2)).toHaveAccessibleName(/^\(3\).*Driven back.*whistle blows: \(2\)/);
  await expect(nodes.nth(5)).toHaveAccessibleName(/Generalised\. It folds back to \(4\)/);
  await nodes.nth(3).press("Space");
  await expect(app.heading).toHaveText("Generalise (2) and (3)");
});

test("an edge names the distiller only where it rewrote something", async ({ app, page }) => {
  const graph = page.getByRole("group", { name: GRAPH });
  await app.open("example=power&method=paper&step=1.6.renaming");
  await expect(graph).toContainText("drive back, simplify");
  await expect(graph).not.toContainText("distil");
  const source = "i := 0; WHILE i < n DO i := (\\m. m + 1) i { i = n }";
  await app.open(`${programField(source)}&method=paper&step=1.2.simplification`);
  await expect(graph).toContainText("drive back, distil, simplify");
});

test("deriving's searches are drawn as closed graphs too", async ({ app, page }) => {
  await app.open("example=square-root&method=derive&step=1.1.renaming");
  await expect(
    page.getByRole("group", { name: GRAPH }).locator(".arrow.fold").first(),
  ).toBeAttached();
});

test("Example 1 has a second derivation, with a process tree", async ({ app, page }) => {
  await app.open();
  await app.button("As a function").click();
  await expect.poll(() => formulas(app.verdict)).toEqual(["y * k ^ (n - x) = k ^ n"]);
  await page.getByRole("navigation").getByRole("button", { name: "Generalise, and fold" }).click();
  await expect(page).toHaveURL(/method=distil&step=1\.0\.distillation\.4/);
  await expect(app.step.locator(".box .kind")).toHaveText([
    "generalise",
    "case split",
    "case split",
    "whistle",
    "done",
    "fold",
  ]);
});

test("what pointing shows of a process tree's node, the keyboard shows too", async ({
  app,
  page,
}) => {
  await app.open("example=power&method=distil&step=1.0.distillation.4");
  const [card, whistle] = [app.step.locator(".card"), app.step.locator(".box.whistle")];
  await whistle.hover();
  await expect(card).toContainText("embedded");
  const pointed = await card.innerText();
  await app.heading.hover();
  await expect(card).not.toContainText("embedded");
  await app.step.locator(".box").nth(2).focus();
  await page.keyboard.press("Tab");
  await expect(whistle).toBeFocused();
  await expect(card).toHaveText(pointed, { useInnerText: true });
  await expect(whistle).toHaveAccessibleName(/whistle: .*, back to loop\(n, 1, k\)/);
});

test("the formula lab opens where the levels differ, and says how", async ({ app, page }) => {
  await app.open();
  await app.button("Formula lab").click();
  await expect(page.getByText("The levels differ.")).toBeVisible();
  const counts = async (name: string) => {
    const cells = page.getByRole("row", { name }).getByRole("cell");
    return (await cells.allInnerTexts()).map(Number);
  };
  const [[, slow = 0, slower = 0], [, fast = 0, less = 0]] = [
    await counts("Level 1"),
    await counts("Level 2"),
  ];
  expect(slower).toBeGreaterThan(3 * slow);
  expect(less).toBeLessThanOrEqual(2 * fast);
  await app.button("a sum").click();
  await expect(page.getByText("The levels agree")).toBeVisible();
});

test("the lab counts no reductions where it cannot evaluate", async ({ app, page }) => {
  await app.open("example=power&view=bench&bench=distil");
  const slow = "c a = CASE a OF Zero -> 0 | Succ u -> c u + 1";
  for (const expression of [`IF p THEN c x ELSE 0 WHERE ${slow}`, `g (c x) WHERE ${slow}`]) {
    await page.getByLabel("An expression").fill(expression);
    await app.settled();
    await expect(page.getByRole("table")).toHaveCount(0);
  }
});
