import { layoutFaults } from "./support/layout.ts";
import { expect, programField, test } from "./support/playground.ts";

const loop = (body: string) => `i := 0; WHILE i < n DO BEGIN ${body} i := i + 1 END { i = n }`;
const long = "a_name_that_goes_on_and_on_and_on_and_on_and_on_and_on";

const PROGRAMS: [what: string, source: string, verdict: RegExp][] = [
  ["50,000 parentheses", `x := ${"(".repeat(50_000)}1${")".repeat(50_000)} { x = 1 }`, /Error/],
  ["a sum of 100,000 terms", `x := 1${"+1".repeat(100_000)} { x > 0 }`, /Error/],
  ["a tower of powers", "x := 9^9^9^9 { x % 10 = 3 }", /Unknown/],
  [
    "nesting just inside the limit",
    `x := ${"1+(".repeat(95)}y${")".repeat(95)} { x > y }`,
    /Proved/,
  ],
  ["500 statements", loop("s := s + 1;\n".repeat(500)), /Proved/],
  ["40 conditionals", loop("IF s < i THEN s := s + 1 ELSE SKIP; ".repeat(40)), /Proved/],
  ["long names and numbers", `${long} := ${"7".repeat(90)} { ${long} = 1 }`, /Refuted/],
  ["nothing but a comment", "// to do", /Error/],
];

test.use({ viewport: { width: 360, height: 740 }, reducedMotion: "reduce" });

for (const [what, source, verdict] of PROGRAMS) {
  test(`a program with ${what} gets an answer that fits a phone`, async ({ app, page }) => {
    await app.open(programField(source));
    await expect(app.verdict).toContainText(verdict);
    for (const key of ["ArrowRight", "ArrowRight", "End"]) await page.keyboard.press(key);
    await expect(page.getByText("could not be drawn")).toHaveCount(0);
    expect(await page.locator("*").count()).toBeLessThan(8000);
    expect(await page.evaluate(layoutFaults)).toEqual([]);
  });
}
