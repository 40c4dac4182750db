import { expect, formulas, programField, test } from "./support/playground.ts";
import { example, loopstill } from "./support/programs.ts";
import { COUNTING, FORMAT_1, LIKE_C } from "./support/released.ts";

const PYTHON = `def twice(n):
    assert n >= 0
    s = i = 0
    while i != n:
        s, i = s + 2, i + 1
    assert s == 2 * n
`;

const TWO_FUNCTIONS = `${PYTHON}

def thrice(n):
    assert n >= 0
    s = 0
    for i in range(n):
        s += 2
    assert s == 3 * n
`;

const inPython = (source: string) => `${programField(source)}&language=python`;

test("pasted text is detected, coloured, answered in its language and kept in the link", async ({
  app,
  page,
  fresh,
}) => {
  await app.open();
  await app.write(PYTHON);
  await expect(page.getByLabel("Language").locator(":checked")).toHaveText("Python (detected)");
  await expect(page.locator(".reading")).toContainText(/Python.*integers/);
  await expect(app.editor.locator(".source-keyword").first()).toHaveText("def");
  await expect(app.verdict.locator("code")).toContainText(/s == 2 \* i|2 \* i == s/);
  await expect(page).toHaveURL(/&language=python&v=1$/);
  expect(loopstill(["link", "--base", app.site, "--language", "python", "-"], PYTHON).trim()).toBe(
    page.url(),
  );
  await expect((await fresh(page.url())).page.getByLabel("Language")).toHaveValue("python");

  await app.write(COUNTING);
  await expect(page.getByLabel("Language").locator(":checked")).toContainText("Plain notation");
  await expect(page).not.toHaveURL(/language/);
});

test("a released link that looks like C keeps its verdict, and offers the other reading", async ({
  app,
  page,
}) => {
  await app.visit(app.site + FORMAT_1.likeC);
  await app.editorArrived();
  await app.expectSource(LIKE_C);
  await expect(app.verdict).toContainText("Proved");
  await app.editor.press("ControlOrMeta+End");
  await app.editor.press(" ");
  await app.settled();
  await expect(page.getByLabel("Language")).toHaveValue("imp");
  await app.button("Read as C or Java").click();
  await expect(app.verdict).toContainText("Refuted");
  await expect(page).toHaveURL(/language=c/);
});

test("a chosen language outlasts edits", async ({ app, page }) => {
  await app.open();
  await app.write(LIKE_C);
  await expect(app.verdict).toContainText("Refuted");
  await page.getByLabel("Language").selectOption("imp");
  await app.editor.press("ControlOrMeta+End");
  await app.editor.pressSequentially(" // more");
  await app.settled();
  await expect(app.verdict).toContainText("Proved");
});

test("a file opens in the language of its name, and saves under it", async ({ app, page }) => {
  await app.open();
  const open = (name: string) =>
    page
      .locator("input[type=file]")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(LIKE_C) });
  await open("Loop.java");
  await expect(app.verdict).toContainText("Refuted");
  expect((await app.saved(app.button("Save"))).name).toBe("program.c");
  await open("loop.imp");
  await expect(app.verdict).toContainText("Proved");
});

test("each function has its verdict, and can be chosen", async ({ app, page, fresh }) => {
  await app.open(inPython(TWO_FUNCTIONS));
  await expect(app.button(/^twice ?: Proved/)).toHaveAttribute("aria-pressed", "true");
  await expect(app.verdict).toContainText("Proved");
  await app.button(/^thrice ?: Refuted/).click();
  await expect(app.verdict).toContainText("Refuted");
  await expect(page).toHaveURL(/function=thrice/);
  await expect((await fresh(page.url())).verdict).toContainText("Refuted");

  await app.button("Show the run").click();
  await expect(app.verdict).toContainText("Fails");
});

test("a function that is renamed gives way to the first", async ({ app }) => {
  await app.open(`${inPython(TWO_FUNCTIONS)}&function=gone`);
  await expect(app.verdict).toContainText("Proved");
});

test("the invariants are written into the user's own text, and taken out again", async ({
  app,
}) => {
  await app.open(inPython(PYTHON));
  await app.button("Write into the program").click();
  const annotated = loopstill(
    ["export", "--format", "annotated", "--language", "python", "-"],
    PYTHON,
  );
  expect(annotated).toContain("invariant");
  await app.expectSource(annotated);
  await expect(
    app.editor
      .locator(".source-annotation")
      .getByText(/invariant/)
      .first(),
  ).toBeVisible();
  await app.button("Undo writing in").click();
  await app.expectSource(PYTHON);
  await app.settled();
  await app.button("Write into the program").click();
  await app.expectSource(annotated);
  await app.editor.press("ControlOrMeta+z");
  await app.expectSource(PYTHON);
});

test("Your invariant, and its hints, are in the program's language", async ({ app, page }) => {
  await app.open(`${inPython(PYTHON)}&view=try`);
  const field = page.getByLabel("Invariant of the loop");
  await field.fill("s == 2 * i and not i > n");
  await expect(app.verdict).toContainText("this proves the program");
  await field.fill("");
  await expect(app.verdict).toContainText("Type a first attempt");
  await app.button("Hint").click();
  await expect(page.locator(".hints code")).toContainText("==");
});

test("Run takes negative numbers, truth values and arrays", async ({ app, page }) => {
  const source = `INTEGERS i := 0;
    WHILE i < len a DO BEGIN IF on THEN x := x + a[i]; i := i + 1 END { x >= 0 }`;
  await app.open(`${programField(source)}&view=run`);
  await page.getByLabel("Value of a").fill("4 -1");
  await page.getByLabel("Value of x").fill("-2");
  await page.getByLabel("Value of on").selectOption("True");
  await expect(page.getByRole("row").last()).toContainText("[4, -1]");
  await expect(app.verdict).toContainText("Holds in this run");
  await page.getByLabel("Value of on").selectOption("False");
  await expect(app.verdict).toContainText("x = -2");
});

test("Run chooses the inputs that are not given to fit the precondition", async ({ app, page }) => {
  await app.open("example=binary-search&view=run");
  await expect(app.verdict).toContainText("Holds in this run");
  await app.open("example=maximum&view=run&input.a=%5B5%2C+9%2C+2%2C+7%5D");
  await expect(page.getByLabel("Value of n")).toHaveValue("4");
  await app.expectSource(example("maximum"));
});

test("the terms of arrays and integers are set as mathematics", async ({ app, page }) => {
  const set: [typed: string, shown: string][] = [
    ["-x < a[x]", "−x < a[x]"],
    ["x = (SUM k : 0 <= k < n : a[k])", "x = ∑0 ≤ k < n a[k]"],
    ["ALL k : 0 <= k < n : a[k] = x", "0 ≤ k < n"],
  ];
  for (const [typed, shown] of set) {
    await app.open(`${programField(`INTEGERS { ${typed} } SKIP { ${typed} }`)}&step=0.0.outline`);
    const formula = app.step.locator(".outline .math").first();
    await expect(formula).toContainText(shown);
    expect(await formulas(page.locator(".outline"))).not.toEqual([]);
  }
});
