import { expect, programField, test } from "./support/playground.ts";
import { example } from "./support/programs.ts";
import { COUNTING, DRAFT_1, DRAFT_IN_PYTHON } from "./support/released.ts";

const SECOND = "s := 0; WHILE s < k DO s := s + 1 { s = k }";

test("pasting a second exercise over the first keeps both, each with its own invariant", async ({
  app,
  page,
}) => {
  await app.open("example=power&view=try");
  await app.write(COUNTING);
  const field = page.getByLabel("Invariant of the loop");
  await field.fill("i <= n");
  await app.write(SECOND);
  await expect(field).toHaveValue("");
  await expect(page.getByLabel("Notices")).toContainText("kept as a draft");
  await app.button("Drafts").click();
  await expect(app.dialog.locator("pre")).toHaveText([SECOND, COUNTING]);
  await page.keyboard.press("Escape");
  await expect(app.button("Drafts")).toBeFocused();
  await expect(app.dialog).toHaveCount(0);

  await app.editor.press("ControlOrMeta+z");
  await app.expectSource(COUNTING);
  await expect(field).toHaveValue("i <= n");
});

test("typing keeps to one draft, and clearing the editor does not empty it", async ({ app }) => {
  await app.open();
  await app.write(COUNTING);
  await app.editor.press("ControlOrMeta+End");
  await app.editor.pressSequentially("// done");
  await app.editor.press("ControlOrMeta+a");
  await app.editor.press("Delete");
  await app.button("Drafts").click();
  await expect(app.dialog.locator("pre")).toHaveText([`${COUNTING}// done`]);
});

test("New gives an empty page with the cursor in it, and Back returns", async ({ app, page }) => {
  await app.open();
  await app.write(COUNTING);
  await app.button("New").click();
  await app.expectSource("");
  await expect(app.editor).toBeFocused();
  await expect(page.getByRole("heading", { name: "Paste your exercise" })).toBeVisible();
  await expect(page.getByLabel("Errors and warnings").getByRole("listitem")).toHaveCount(0);
  await expect(page).toHaveURL(/program=eNoDAAAAAAE/);
  await page.goBack();
  await app.expectSource(COUNTING);
});

test("every starter of an empty page is proved", async ({ app }) => {
  await app.open();
  for (const language of ["Plain notation", "C or Java", "Python", "Dafny"]) {
    await app.button("New").click();
    await app.button(`Start in ${language}`).click();
    await app.settled();
    await expect(app.verdict).toContainText("Proved");
  }
});

test("full storage is reported, until there is room again", async ({ app, page }) => {
  await app.open();
  await page.evaluate(({ key, value }) => {
    localStorage.setItem(key, value.replace("i := 0;", `// ${"long ".repeat(200)}\\n`));
    let filler = "";
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem("filler", filler + "x".repeat(size));
        filler += "x".repeat(size);
      } catch {
        // That much does not fit, so half of it is tried.
      }
    }
  }, DRAFT_1);
  await app.write(COUNTING);
  await expect(page.getByRole("alert")).toContainText("storage is full");
  expect((await app.saved(app.button("Save as a file"))).text).toBe(COUNTING);

  await app.button("Delete old drafts").click();
  await app.button("Delete").last().click();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect(await page.evaluate(() => Object.values(localStorage).join())).toContain("Zählen");
});

test("a draft keeps its language, and one that names none is in the plain notation", async ({
  app,
  page,
}) => {
  const language = page.getByLabel("Language");
  await app.open(programField(example("power")));
  await page.evaluate(({ key, value }) => localStorage.setItem(key, value), DRAFT_IN_PYTHON);
  await app.button("Drafts").click();
  await app.dialog.getByRole("button", { name: "Restore" }).click();
  await expect(language).toHaveValue("python");
  await expect(app.verdict).toContainText("Proved");

  const source = "int x = n; while (x > 0) x = x - 2; assert(x == 0);";
  const released = JSON.stringify({ format: 1, saved: 1890000000000, source, invariants: [] });
  await page.evaluate((value) => localStorage.setItem("loopstill.draft.5-6", value), released);
  await app.button("Drafts").click();
  await app.dialog.getByRole("button", { name: "Restore" }).first().click();
  await app.settled();
  await expect(language).toHaveValue("imp");
  await expect(app.verdict).toContainText("Proved");
});
