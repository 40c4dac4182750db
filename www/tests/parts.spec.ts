/** The full editor, the dialogs and the further views come after the first step. */

import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { hold, PARTS } from "./support/parts.ts";
import { expect, programField, test } from "./support/playground.ts";
import { example } from "./support/programs.ts";
import { COUNTING } from "./support/released.ts";
import { SCREENS } from "./support/scenes.ts";

const WASM = "**/*.wasm";

/** Where each visible character of the program stands, and how it looks. */
function characters(page: Page) {
  return page.locator(".plain-editor ol, .cm-content").evaluate((listing) => {
    const found = [];
    const walker = document.createTreeWalker(listing, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node?.parentElement; node = walker.nextNode()) {
      const { color, fontWeight } = getComputedStyle(node.parentElement);
      const isLit = node.parentElement.closest(".source-lit") !== null;
      for (const { 0: character, index } of node.textContent?.matchAll(/\S/g) ?? []) {
        const range = document.createRange();
        range.setStart(node, index);
        range.setEnd(node, index + 1);
        const { x, y } = range.getBoundingClientRect();
        found.push({ x, y, look: `${character} ${color} ${fontWeight} ${isLit}` });
      }
    }
    return found;
  });
}

test("the parts are fetched unasked, but not before the first answer", async ({ app, page }) => {
  const asked: string[] = [];
  page.on("request", (request) => PARTS.test(request.url()) && asked.push(request.url()));
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  const release = await hold(page, WASM);
  await page.goto(app.site);
  await page.clock.runFor(2000);
  await expect(app.editor).toHaveValue(example("power"));
  expect(asked).toEqual([]);
  release();
  await expect(app.heading).toBeVisible();
  await page.clock.runFor(200);
  await expect.poll(() => asked.length).toBe(2);
});

test("once the parts have come, they need no network", async ({ app, page, context }) => {
  const extras = page.waitForResponse("**/extras-*.js");
  await app.open(programField(COUNTING));
  await (await extras).finished();
  await expect.poll(() => page.workers().length).toBe(3);
  await app.settled();
  await context.setOffline(true);
  await app.button("How it works").click();
  await expect(app.dialog).toContainText("Glossary");
  await page.keyboard.press("Escape");
  await app.write(example("follower"));
  await app.button("Compare").click();
  await app.settled();
  await page.keyboard.press("End");
  await expect(page.getByRole("region", { name: "Induction-iteration" })).toContainText("Proved");
});

test("the editor comes even if the engine never does", async ({ app, page }) => {
  await hold(page, WASM);
  await page.goto(app.site);
  await app.expectSource(example("power"));
  await expect(app.step).toHaveCount(0);
});

test("touching the program fetches the editor at once", async ({ app, page }) => {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await hold(page, WASM);
  await page.goto(app.site);
  await app.editor.click();
  await expect(page.locator(".cm-content")).toBeFocused();
});

for (const screen of SCREENS) {
  for (const fields of ["example=power", "example=nested-power&present=1"]) {
    test(`nothing moves when the editor comes, at ${screen.width} px in ${fields}`, async ({
      app,
      page,
    }) => {
      await page.setViewportSize(screen);
      const release = await hold(page, PARTS);
      await app.visit(`${app.site}#${fields}&v=1`);
      await page.evaluate(() => document.fonts.ready);
      const height = () =>
        page.locator(".editor").evaluate((box) => box.getBoundingClientRect().height);
      const heightBefore = await height();
      const before = await characters(page);
      release();
      await app.editorArrived();
      const after = await characters(page);
      expect(after.map(({ look }) => look)).toEqual(before.map(({ look }) => look));
      const moves = after.map(({ x, y }, index) =>
        Math.hypot(x - (before[index]?.x ?? 0), y - (before[index]?.y ?? 0)),
      );
      expect(moves.length).toBeGreaterThan(50);
      expect(Math.max(...moves)).toBeLessThan(1);
      expect(await height()).toBeCloseTo(heightBefore, 1);
    });
  }
}

test("text, selection and focus pass to the editor, and the typing can be undone", async ({
  app,
  page,
}) => {
  const release = await hold(page, PARTS);
  await app.visit(`${app.site}#${programField(COUNTING)}&v=1`);
  await app.editor.fill("x := 1 { x = 2 }");
  await expect(app.verdict).toContainText("Refuted");
  for (const key of ["ArrowLeft", "ArrowLeft", "Shift+ArrowLeft"]) await page.keyboard.press(key);
  release();
  await app.editorArrived();
  await page.keyboard.type("1");
  await app.expectSource("x := 1 { x = 1 }");
  await expect(app.verdict).toContainText("Proved");
  for (const key of ["ControlOrMeta+z", "ControlOrMeta+z"]) await page.keyboard.press(key);
  await app.expectSource(COUNTING);
});

test("formatting before the editor came is undone by itself", async ({ app, page }) => {
  const release = await hold(page, PARTS);
  await app.visit(app.site);
  await app.editor.fill("x:=1{x=1}");
  await app.button("Format").click();
  await expect(app.editor).toHaveValue(/x := 1/);
  release();
  await app.editorArrived();
  await app.editor.press("ControlOrMeta+z");
  await app.expectSource("x:=1{x=1}");
});

test("the editor waits for a character that is being composed", async ({ app, page, context }) => {
  const release = await hold(page, PARTS);
  await app.visit(app.site);
  await app.editor.fill("// ");
  const input = await context.newCDPSession(page);
  await input.send("Input.imeSetComposition", { text: "ni", selectionStart: 2, selectionEnd: 2 });
  const fetched = page.waitForResponse("**/full-editor-*.js");
  release();
  await page.evaluate((address) => import(address).then(() => {}), (await fetched).url());
  await app.settled();
  await expect(app.editor).toHaveValue("// ni");
  await input.send("Input.insertText", { text: "你" });
  await app.expectSource("// 你");
});

test("a dialog that is opened early fills in, and gives the focus back", async ({ app, page }) => {
  const release = await hold(page, PARTS);
  await app.visit(app.site);
  await app.button("How it works").press("Enter");
  await expect(app.dialog).toContainText("Loading");
  release();
  await expect(app.dialog).toContainText("Glossary");
  await app.editorArrived();
  await page.keyboard.press("Escape");
  await expect(app.button("How it works")).toBeFocused();
});

test("parts that are gone say so, and the program can still be mended", async ({ app, page }) => {
  await page.route(PARTS, (route) => route.fulfill({ status: 404 }));
  await app.visit(app.site);
  await expect(page.getByRole("alert")).toContainText("The full editor did not load");
  await app.editor.fill("x := 2i { x = 2 * i }");
  await app.button("Error, line 1").click();
  await expect(app.editor).toBeFocused();
  await app.button(/^Fix/).click();
  await expect(app.verdict).toContainText("Proved");
  const mended = await app.editor.inputValue();
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);

  await app.button("Share").click();
  await expect(app.dialog).toContainText("did not load");
  await page.keyboard.press("Escape");
  await app.button("Run").click();
  await expect(page.locator(".desk")).toContainText("The site may have been updated");
  await expect(page).toHaveURL(/program=.*view=run/);
  await page.unrouteAll();
  await app.button("Reload").last().click();
  await app.expectSource(mended);
  await expect(app.verdict).toContainText("Holds in this run");
});
