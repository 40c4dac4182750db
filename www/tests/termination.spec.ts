import { expect, formulas, programField, test } from "./support/playground.ts";
import { COUNTING } from "./support/released.ts";

test("the second question is answered under the first, with the variant", async ({ app, page }) => {
  await app.open(programField(COUNTING));
  await expect(app.verdict).toContainText("Proved");
  await expect(page.locator(".ending")).toContainText("Ends");
  expect(await formulas(page.locator(".ending"))).toContain("n - i");
});

test("the first answer does not wait for the second", async ({ app, page }) => {
  const cue = `addEventListener("message", ({ data: { request } }) => {
    if (request.includes('"terminate"')) for (;;);
  }, true);`;
  await page.route("**/worker-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: cue + (await response.text()) });
  });
  await page.goto(`${app.site}#example=power&v=1`);
  await expect(app.verdict).toContainText("Proved");
  await expect(page.locator(".ending")).toContainText("Working");
  await app.editorArrived();
  await app.write("x := 1 { x = 2 }");
  await expect(app.verdict).toContainText("Refuted");
});

test("a loop that never ends says so, and its input opens in Run", async ({ app, page }) => {
  await app.open("example=never-ends");
  await expect(app.verdict).toContainText("Proved");
  await expect(page.locator(".ending")).toContainText("Never ends");
  await app.button("Show the run").click();
  await expect(page.getByLabel("Value of n")).toHaveValue("1");
  await expect(app.verdict).toContainText("Undecided");
});

test("termination has steps of its own, which a link keeps", async ({ app, page, fresh }) => {
  await app.open(programField(COUNTING));
  await app.button("Termination").click();
  await expect(app.step).toContainText("Each turn lowers n");
  await app.button("Next step").click();
  await expect(app.step).toHaveAttribute("data-kind", "variant");
  await app.button("Last step").click();
  await expect(page).toHaveURL(/view=ends&step=0\.0\.outline/);
  await expect((await fresh(page.url())).heading).toHaveText(await app.heading.innerText());
});

test("Run plots the variant as it falls", async ({ app, page }) => {
  await app.open(`${programField(COUNTING)}&view=run&input.n=4`);
  await expect(page.locator("svg.descent")).toHaveAccessibleName(/values 4, 3, 2, 1, 0$/);
});

test("one's own variant is judged, and kept in the link", async ({ app, page }) => {
  await app.open(`${programField(COUNTING)}&view=try&invariant.1=i+%3C%3D+n`);
  const [field, section] = [page.getByLabel("Variant for line"), page.locator(".variants")];
  await field.fill("n");
  await expect(section.locator("li.broken")).toContainText("Lowered by each turn");
  await expect(section).toContainText("Not a variant");
  await field.fill("n -");
  await expect(field).toHaveAttribute("aria-invalid", "true");
  await field.fill("n - i");
  await expect(section.locator("li.proved")).toHaveCount(2);
  await expect(section).toContainText("Ends");
  await expect(page).toHaveURL(/variant\.1=n\+-\+i/);
});
