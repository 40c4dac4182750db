/** The faults that users of other playgrounds report. */

import type { Page } from "@playwright/test";
import { expect, Playground, programField, test } from "./support/playground.ts";
import { example } from "./support/programs.ts";
import { COUNTING, DRAFT_1 } from "./support/released.ts";

const HANGS = `// hang\n${COUNTING}`;
const CRASHES = `// crash\n${COUNTING}`;

/** No program is known to hang or crash the engine, so its worker is made to on cue. */
async function makeFragile(page: Page) {
  const cue = `addEventListener("message", ({ data: { request } }) => {
    if (!request.includes('"verify"')) return;
    if (request.includes("// hang")) for (postMessage({ stage: "A long stage" }); ; );
    if (request.includes("// crash")) throw new Error("on cue");
  }, true);`;
  await page.route("**/worker-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: cue + (await response.text()) });
  });
}

test("typing does not flood the history, not even with replaced addresses", async ({
  app,
  page,
}) => {
  await page.clock.install();
  await app.open();
  let navigations = 0;
  page.on("framenavigated", () => navigations++);
  const entries = await page.evaluate(() => history.length);
  await page.clock.pauseAt(Date.now() + 60_000);
  for (const key of "// twenty keystrokes") {
    await app.editor.press(key);
    await page.clock.runFor(200);
  }
  expect(navigations).toBe(0);
  await page.clock.resume();
  await expect(page).toHaveURL(/program=/);
  expect(navigations).toBe(1);
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test("Back and Forward change the text with the address", async ({ app, page }) => {
  await app.open();
  await app.write(COUNTING);
  await app.button("Examples").click();
  await app.button(/^Division/).click();
  await expect(page).toHaveURL(/example=division/);
  await page.goBack();
  await app.expectSource(COUNTING);
  await page.goForward();
  await app.expectSource(example("division"));
});

test("opening a link keeps unsaved work and offers it back", async ({ app, page }) => {
  await app.open();
  await app.write(COUNTING);
  await page.goto("about:blank");
  await app.open("example=division");
  await app.button("Restore").click();
  await app.expectSource(COUNTING);
});

test("editing what a link opened does not overwrite the earlier draft", async ({ app }) => {
  await app.open();
  await app.write(COUNTING);
  await app.open("example=division");
  await app.write("SKIP { True }");
  await app.button("Drafts").click();
  await expect(app.dialog.locator("pre")).toHaveText(["SKIP { True }", COUNTING]);
});

test("two tabs that edit the same draft both keep their work", async ({ app, page, context }) => {
  await app.open();
  await app.write(COUNTING);
  await expect(page).toHaveURL(/program=/);
  const twin = new Playground(await context.newPage(), app.site);
  await twin.visit(page.url());
  await twin.write(`${COUNTING}// a`);
  await app.write(`${COUNTING}// b`);
  await app.button("Drafts").click();
  await expect(app.dialog.locator("pre")).toHaveText([`${COUNTING}// b`, `${COUNTING}// a`]);
});

test("a released draft of format 1 is restored, and damaged ones are passed over", async ({
  app,
  page,
}) => {
  await page.addInitScript(({ key, value }) => {
    localStorage.setItem(key, value);
    localStorage.setItem("loopstill.draft.cut", value.slice(0, 30));
    localStorage.setItem("loopstill.draft.null", "null");
  }, DRAFT_1);
  await app.visit(app.site);
  await app.button("Restore").click();
  await expect(page.getByLabel("Invariant of the loop")).toHaveValue("i <= m");
  await expect(app.verdict).toContainText("Proved");
});

test("with storage blocked the page works, and still offers work back", async ({ app, page }) => {
  await page.addInitScript(() => {
    const blocked = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, { get: blocked });
    }
  });
  await app.open();
  await app.write(COUNTING);
  await app.open("example=division");
  await app.button("Restore").click();
  await app.expectSource(COUNTING);
  await expect(app.verdict).toContainText("Proved");
});

test("long work shows its progress, can be stopped, and yields to an edit", async ({
  app,
  page,
}) => {
  await makeFragile(page);
  await app.open();
  await app.write(HANGS);
  await expect(app.verdict).toContainText("A long stage");
  await expect(page).toHaveURL(/program=/);
  await app.button("Stop").click();
  await expect(app.verdict).toContainText("Stopped");
  await app.button("Run again").click();
  await expect(app.verdict).toContainText("A long stage");
  await app.write(example("off-by-one"));
  await expect(app.verdict).toContainText("Refuted");
});

test("errors do not wait behind a long run", async ({ app, page }) => {
  await makeFragile(page);
  await app.open();
  await app.write(`${HANGS} )`);
  await expect(page.getByRole("list", { name: "Errors and warnings" })).toContainText(
    "Error, line",
  );
  await app.button("Stop").click();
});

test("a program that hangs is not run again by a reload", async ({ app, page }) => {
  await makeFragile(page);
  await app.open();
  await app.write(HANGS);
  await expect(page).toHaveURL(/program=/);
  await page.waitForFunction(() => localStorage.getItem("loopstill.unfinished"));
  await page.reload();
  await expect(app.verdict).toContainText("Not started");
  await app.expectSource(HANGS);
  await app.write(COUNTING);
  await expect(app.verdict).toContainText("Proved");
});

test("after a crash the text is kept and the engine starts again", async ({ page, site }) => {
  await makeFragile(page);
  const app = new Playground(page, site);
  await app.open(programField(CRASHES));
  await expect(app.verdict).toContainText("The engine crashed");
  await app.expectSource(CRASHES);
  await app.write(COUNTING);
  await expect(app.verdict).toContainText("Proved");
});

for (const file of ["*.wasm", "worker-*.js"]) {
  test(`a stale page whose ${file} is gone asks for a reload and keeps the text`, async ({
    app,
    page,
  }) => {
    const asked: string[] = [];
    await page.route(`**/${file}`, (route) => {
      asked.push(route.request().url());
      return route.fulfill({ status: 404 });
    });
    await app.open(programField(COUNTING));
    await expect(app.verdict).toContainText("The site may have been updated");
    // The name holds a digest of the contents, so no other build can answer to it.
    expect(asked[0]).toMatch(/-[\w-]{8}\.(wasm|js)$/);
    await page.unrouteAll();
    await app.button("Reload").click();
    await expect(app.verdict).toContainText("Proved");
    await app.expectSource(COUNTING);
  });
}

test("the site runs from a subfolder, under a policy that really is in force", async ({
  page,
  site,
}) => {
  expect(new URL(site).pathname).toBe("/courses/logic/");
  await page.goto(site);
  await expect(page.getByRole("status")).toContainText("Proved");
  await expect(page.locator(".cm-editor")).toHaveCSS("display", "flex");
  await expect(page.addStyleTag({ content: "body { color: red }" })).rejects.toThrow();
});
