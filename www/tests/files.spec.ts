import { expect, programField, test } from "./support/playground.ts";
import { example, loopstill } from "./support/programs.ts";
import { COUNTING } from "./support/released.ts";

const file = (name: string, buffer: Buffer) => ({ name, mimeType: "text/plain", buffer });

test("a file opens in any encoding, and saves as it stands", async ({ app, page }) => {
  await app.open();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    app.button("Open").click(),
  ]);
  const windows = Buffer.from(`\ufeff${COUNTING.replaceAll("\n", "\r\n")}`, "utf16le");
  await chooser.setFiles(file("mine.imp", windows));
  await app.expectSource(COUNTING);
  expect(await app.saved(app.button("Save"))).toEqual({ name: "program.imp", text: COUNTING });
});

test("a dropped file opens", async ({ app, page }) => {
  await app.open();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "mine.imp"));
    return transfer;
  }, COUNTING);
  await app.editor.dispatchEvent("drop", { dataTransfer });
  await app.expectSource(COUNTING);
});

test("a file that is no program is refused by name, and the text stays", async ({ app, page }) => {
  await app.open();
  const picker = page.locator("input[type=file]");
  await picker.setInputFiles(file("huge.imp", Buffer.alloc(1_000_000, " ")));
  await expect(page.getByRole("alert")).toContainText(/huge\.imp.*256 KiB/);
  await picker.setInputFiles(file("photo.png", await page.screenshot()));
  await expect(page.getByRole("alert")).toContainText("photo.png was not opened");
  await app.expectSource(example("power"));
});

test("Format keeps comments, and can be undone", async ({ app }) => {
  const untidy = "i:=0;// start\nwhile(i<n){i++;}{i==n}";
  await app.open(programField(untidy));
  await app.button("Format").click();
  await expect(app.editor).toContainText(/i := 0;.*\/\/ start.*WHILE i < n DO/);
  await app.editor.press("ControlOrMeta+z");
  await app.expectSource(untidy);
});

test("exports are the command line's, and one that cannot be made says why", async ({
  app,
  page,
}) => {
  await app.open();
  await app.button("Export").click();
  const formats = {
    LaTeX: "latex",
    Markdown: "markdown",
    "Annotated program": "annotated",
    "SMT-LIB": "smt2",
  };
  for (const [name, format] of Object.entries(formats)) {
    const { text } = await app.saved(app.button(name).first());
    expect(text).toBe(loopstill(["export", "--format", format, "-"], example("power")));
  }
  const outline = await app.saved(app.button("LaTeX").last());
  expect(outline.name).toBe("power-outline.tex");
  expect(outline.text).toContain("\\begin{document}");

  await app.open("example=off-by-one");
  await app.button("Annotated program").click();
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("Nothing was saved");
});

for (const fields of [
  "step=1.3.embedding",
  "method=distil&step=1.0.distillation.4",
  "view=bench&bench=distil",
]) {
  test(`the drawing at ${fields} saves as SVG that stands alone`, async ({ app, page }) => {
    await app.open(`example=power&${fields}`);
    const desk = page.locator(".desk");
    const labels = await desk.locator("svg.drawing text").allTextContents();
    const { text } = await app.saved(desk.getByRole("button", { name: "Save as SVG" }));
    const saved = await page.evaluate((svg) => {
      const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [...drawing.querySelectorAll("text[fill][font-size]")].map((each) => each.textContent);
    }, text);
    expect(saved.length).toBeGreaterThan(5);
    expect(saved).toEqual(labels);
    expect(text).not.toContain("var(");
  });
}
