import { expect, programField, test } from "./support/playground.ts";
import { example, loopstill } from "./support/programs.ts";
import { COUNTING, FORMAT_1 } from "./support/released.ts";

const EDITED = example("fast-power").replace("z := k", "z := k; w := 0");

test("the address holds an edited program, its method and its step", async ({
  app,
  page,
  fresh,
}) => {
  await app.open();
  await app.write(EDITED);
  await app.method("Hamilton's method").click();
  await app.settled();
  await page.getByRole("slider").fill("12");
  await expect(page).toHaveURL(/program=.*method=paper.*step=1\.\d\.[a-z]+.*&v=1$/);
  expect(page.url().length).toBeLessThanOrEqual(400);

  const other = await fresh(page.url());
  await other.expectSource(EDITED);
  await expect(other.method("Hamilton's method")).toHaveAttribute("aria-pressed", "true");
  await expect(other.position).toHaveText(await app.position.innerText());
});

test("the address holds the view, the options and one's own invariant", async ({
  app,
  page,
  fresh,
}) => {
  await app.open("example=power&method=iteration");
  await page.getByLabel("Iteration limit").fill("3");
  await app.button("Your invariant").click();
  await page.getByLabel("Invariant of the loop").fill("x ≤ n");
  await expect(page).toHaveURL(/#example=power&method=iteration&limit=3&view=try&invariant/);

  const other = await fresh(page.url());
  await expect(other.page.getByLabel("Invariant of the loop")).toHaveValue("x ≤ n");
  await other.button("Derivation").click();
  await expect(other.verdict).toContainText("limit of 3");
});

test("the command line prints the very link that the page makes", async ({ app, page }) => {
  const printed = (source: string, ...flags: string[]) =>
    loopstill(["link", "--base", app.site, ...flags, "-"], source).trim();
  await app.open();
  await app.write(example("euclid"));
  await expect(page).toHaveURL(`${app.site}#example=euclid&v=1`);
  expect(printed(example("euclid"))).toBe(page.url());
  await app.write(COUNTING);
  await app.method("Hamilton's method").click();
  await expect(page).toHaveURL(printed(COUNTING.replaceAll("\n", "\r\n"), "--method", "paper"));
});

test("released links of format 1 open", async ({ site, fresh }) => {
  await (await fresh(site + FORMAT_1.example)).expectSource(example("power"));
  await (await fresh(site + FORMAT_1.program)).expectSource(COUNTING);
  const { step } = await fresh(site + FORMAT_1.step);
  await expect(step).toHaveAttribute("data-kind", "generalisation");
  const guessing = await fresh(`${site}#example=square-root&step=0.0.candidates.3&v=1`);
  await expect(guessing.heading).toHaveText("Keep the candidates that make a proof");
  await guessing.page.keyboard.press("ArrowRight");
  await expect(guessing.heading).toHaveText("Write it as a textbook would");
  await guessing.button("Show today's").click();
  await guessing.page.keyboard.press("End");
  await expect(guessing.page).toHaveURL(/step=0\.0\.outline&route=2&v=1$/);
  await expect(guessing.button("Show today's")).toHaveCount(0);
  const everything = await fresh(site + FORMAT_1.everything);
  await everything.button("Show the outcome").click();
  await expect(everything.verdict).toContainText("this proves the program");
});

test("a step that is not there opens the nearest one", async ({ app, page }) => {
  await app.open("example=power&step=1.99.generalisation.7");
  await expect(app.step).toHaveAttribute("data-kind", "generalisation");
  await expect(page.locator('[aria-current="location"]')).toHaveAccessibleName(/^\(6\)/);
  await app.open("example=power&step=1.3.kindOfTheFuture");
  await expect(page.locator('[aria-current="location"]')).toHaveAccessibleName(/^\(2\)/);
});

const BAD_LINKS: [name: string, fragment: string, message: RegExp][] = [
  ["cut-off", FORMAT_1.program.slice(0, 40), /cut off/],
  ["damaged", FORMAT_1.program.replace(/(?<=^.{30})./, "A"), /damaged/],
  ["newer", "#example=power&v=2", /newer Loopstill/],
  ["unknown", "#example=nonesuch&v=1", /nonesuch/],
  ["over-expanding", `#${programField(new Uint8Array(20_000_000))}&v=1`, /256 KiB/],
];

for (const [name, fragment, message] of BAD_LINKS) {
  test(`a ${name} link says so and loses nothing`, async ({ app, page, fresh }) => {
    await app.open();
    await app.write(COUNTING);
    await app.visit(app.site + fragment);
    await expect(page.getByRole("alert")).toContainText(message);
    await app.expectSource(COUNTING);

    const other = await fresh(app.site + fragment);
    await expect(other.page.getByRole("alert")).toContainText(message);
    await expect(other.verdict).toContainText("Proved");
  });
}

test("text from a link is only ever text", async ({ app, page }) => {
  const markup = '<img id="planted" src="x">';
  const source = `// ${markup}\n__proto__ := constructor; ${markup} { True }`;
  await app.open(`${programField(source)}&view=try&invariant.1=${encodeURIComponent(markup)}`);
  await app.expectSource(source);
  await app.write(`// ${markup}\n__proto__ := constructor { __proto__ = toString }`);
  await app.button("Derivation").click();
  await expect(app.verdict).toContainText("Refuted");
  await app.open(`example=${encodeURIComponent(markup)}`);
  await expect(page.getByRole("alert")).toContainText(markup);
  await app.button("Drafts").click();
  await expect(app.dialog).toContainText(markup);
  await expect(page.locator("#planted")).toHaveCount(0);
});
