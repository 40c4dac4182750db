import { expect, programField, test } from "./support/playground.ts";
import { example } from "./support/programs.ts";

const DRAWN = "example=dutch-flag&step=1.0.diagram";

test("a proved invariant is drawn at the start, after some turns and at the exit", async ({
  app,
}) => {
  await app.open("example=dutch-flag");
  await app.button("See it drawn").click();
  const [start, middle, exit] = [0, 1, 2].map((index) => app.step.getByRole("img").nth(index));
  if (!start || !middle || !exit) throw new Error("There are three moments.");
  await expect(start.locator(".region")).toHaveText(["?"]);
  await expect(middle.locator(".region")).toHaveText(["= 0", "= 1", "?", "= 2"]);
  await expect(exit.locator(".region")).toHaveText(["= 0", "= 1", "= 2"]);
  await expect(middle).toHaveAccessibleName(/^After some turns.*a\[r\.\.w\): = 1/);
});

test("the drawing saves as SVG and as LaTeX", async ({ app, page }) => {
  await app.open(DRAWN);
  const svg = await app.saved(app.step.getByRole("button", { name: "Save as SVG" }));
  const words = await page.evaluate((text) => {
    const drawing = new DOMParser().parseFromString(text, "image/svg+xml");
    return [...drawing.querySelectorAll("text")].map((each) => each.textContent).join(" ");
  }, svg.text);
  expect(words).toMatch(/After some turns.*= 0 = 1 \? = 2/);
  expect(svg.text).not.toMatch(/var\(|color\(/);

  const latex = await app.saved(app.button("Save as LaTeX"));
  expect(latex.name).toBe("dutch-flag-diagrams.tex");
  expect(latex.text.match(/\\begin\{tabular\}/g)).toHaveLength(3);
});

test("in Run the bar has real cells, and stepping moves its boundaries", async ({ app, page }) => {
  await app.open("example=dutch-flag&view=run&input.a=2+0+1");
  const cells = () =>
    page
      .locator(".cells .region")
      .evaluateAll((all) => all.map((each) => each.firstChild?.textContent).join(""));
  const pointer = page.locator(".pointers > span").filter({ hasText: /^b$/ });
  const left = async () => (await pointer.boundingBox())?.x ?? Number.NaN;
  expect(await cells()).toBe("201");
  const before = await left();
  await page.keyboard.press("ArrowRight");
  await expect.poll(cells).toBe("102");
  await expect.poll(left).toBeLessThan(before - 20);
  await expect(page.locator(".cells .under").first()).toHaveText("= 2");
  await page.getByRole("row").nth(4).click();
  await expect.poll(cells).toBe("012");
  await expect(page).toHaveURL(/round=3/);
});

test("one's own invariant is drawn too, and a run shows which label is false", async ({
  app,
  page,
}) => {
  await app.open(`${programField(example("dutch-flag"))}&view=try&input.a=0+1&round=1`);
  await page.getByLabel("Invariant of the loop").fill("ALL k : 0 <= k < w : a[k] = 1");
  await expect(page.locator(".moment").nth(1).locator(".region")).toHaveText(["= 1", "?"]);
  await app.button("Run").click();
  await expect(page.locator(".under.false")).toContainText("is false here");
});

test("a region that has grown to the whole array is not marked unknown", async ({ app }) => {
  await app.open("example=maximum&step=1.0.diagram");
  const exit = app.step.locator(".moment").last();
  await expect(exit.locator(".under")).toHaveText("≤ a[m]");
  await expect(exit).not.toContainText("?");
});
