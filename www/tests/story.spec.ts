import { expect, formulas, test } from "./support/playground.ts";
import { example } from "./support/programs.ts";

test("each line of the idea leads to the step that it names", async ({ app }) => {
  await app.open();
  const lines = app.step.getByRole("button");
  await expect(lines).toHaveCount(5);
  expect((await formulas(lines.last())).join()).toBe("x <= n /\\ y = k ^ x");
  for (let place = 0; place < 5; place++) {
    const number = /Step (\d+)$/.exec(await lines.nth(place).innerText())?.[1];
    await lines.nth(place).click();
    await expect(app.position).toHaveText(new RegExp(`^${number} /`));
    await app.button("The idea").click();
  }
});

test("with outcomes hidden there is no idea to give them away", async ({ app }) => {
  await app.open("example=power&guess=1");
  await expect(app.step).toHaveAttribute("data-kind", "exit");
  await expect(app.button("The idea")).toHaveCount(0);
});

test("a failed attempt is one line, which opens, has links, and folds again", async ({
  app,
  page,
  fresh,
}) => {
  await app.open("example=swapped-power");
  await app.button("Next step").click();
  const [first, position] = [await app.heading.innerText(), await app.position.innerText()];
  const folded = app.step.getByRole("list", { name: "Folded steps" });
  await expect(folded).toContainText("Hamilton's method stops here. Generalisation lost y");
  await folded.getByRole("button", { name: /^Show \d+ steps$/ }).click();
  await expect(app.position).toHaveText(/^aside 1 \//);
  await app.button("Next step").click();
  await expect(page).toHaveURL(/step=1\.1\.simplification&/);

  const linked = await fresh(page.url());
  await expect(linked.position).toHaveText(/^aside 2 \//);
  await linked.button("Fold and go on").click();
  await expect(linked.heading).toHaveText(first);
  await expect(linked.position).toHaveText(position);
  await linked.button("Previous step").click();
  await expect(linked.heading).toHaveText("The idea");
});

test("printing follows the route", async ({ app, page }) => {
  await app.open("example=swapped-power");
  const count = Number(await page.getByRole("slider").getAttribute("max"));
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("heading", { level: 2 }).first()).toHaveText("The idea");
  await expect(page.getByRole("article")).toHaveCount(count);
  await expect(page.getByRole("article").first()).toContainText(/stops here.*steps, not shown/);
});

test("Simplify strikes out the conjunct that it drops", async ({ app }) => {
  await app.open("example=power&step=1.3.simplification");
  await expect(app.step.locator("mark.gone")).toHaveText(/^x\s*<\s*n$/);
  await expect(app.step).toContainText("left standing on purpose");
});

test("the keyboard shows what hovering over a tree shows", async ({ app, page }) => {
  await app.open("example=power&step=1.3.embedding");
  const shown = async () => [
    await app.step.locator(".pointing").innerText(),
    await app.step.locator(".join.pointed").getAttribute("d"),
  ];
  await app.step.locator('.node[data-key="/0"]').first().hover();
  const hovered = await shown();
  expect(hovered[0]).toContain("is coupled with");
  await page.mouse.move(0, 0);
  await expect(app.step.locator(".pointed")).toHaveCount(0);
  const drawing = app.step.getByRole("group", { name: "Drawing" });
  await drawing.press("ArrowDown");
  await drawing.press("ArrowDown");
  expect(await shown()).toEqual(hovered);
});

test("a first visit invites a paste, and takes one anywhere", async ({ app, page }) => {
  await app.visit(app.site);
  const invitation = page.getByRole("complementary", { name: "What this page is for" });
  await expect(invitation).toContainText("Python, C or Dafny");
  await app.editorArrived();
  const source = `${example("python-squares")}# mine\n`;
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, source);
  await app.expectSource(source);
  await expect(page.locator(".reading")).toContainText("Python, unbounded integers");
  await expect(invitation).toHaveCount(0);

  await app.open();
  await app.button("Paste your own").click();
  await expect(app.editor).toBeFocused();
  await app.expectSource("");
});

test("on a phone the step and Next are in view without scrolling", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  for (const name of ["power", "dutch-flag"]) {
    await app.open(`example=${name}`);
    await expect(app.heading).toBeInViewport({ ratio: 1 });
    await expect(app.step.getByRole("button").first()).toBeInViewport({ ratio: 1 });
    await expect(app.button("Next step")).toBeInViewport({ ratio: 1 });
  }
  await app.open("example=power&step=1.3.simplification");
  await expect(app.step).toBeInViewport({ ratio: 0.99 });
  await app.button("Next step").click();
  await expect(app.step).toBeInViewport({ ratio: 0.99 });
});

test("a hand-out that is printed from Export has the worked proofs", async ({ app, page }) => {
  await app.open();
  await app.button("Export").click();
  const printed = async () => {
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    return page.locator("#handout .worked").count();
  };
  await expect.poll(printed).toBe(3);
});
