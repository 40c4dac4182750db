/** The links of docs/lecturers.md open what the guide says that they do. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, formulas, test } from "./support/playground.ts";
import { ROOT } from "./support/programs.ts";

const GUIDE = readFileSync(join(ROOT, "docs/lecturers.md"), "utf8");
const LINKS = [...GUIDE.matchAll(/\[([^\]]+)\]\(http:\/\/localhost:5173\/(#\S+)\)/g)].map(
  ([, title = "", fragment = ""]) => ({ title, fragment }),
);

/** For each link: the keys that the lecturer then presses, and what the class sees after them. */
const SHOWN: Record<string, [keys: string[], shown: RegExp]> = {
  "The program, running": [[], /Run the program.*16/],
  "Try a guess": [[], /Invariant of the loop on line 4/],
  "Working backwards": [["PageDown"], /Start where the loop ends/],
  "The whistle": [["PageDown"], /Does \(2\) embed in \(3\)\? Yes/],
  "The fold": [["PageDown"], /\(6\) is a renaming of \(4\)/],
  "The new variables": [[], /How do the new variables move\?/],
  "The whole proof": [[], /Read it from the bottom up/],
  "The loop as a function": [["ArrowRight", "ArrowRight"], /so the whistle blows/],
  "The process tree": [[], /first try.*generalised.*whistle.*fold/],
  "Against induction-iteration": [["End"], /fold: \(5\) is \(3\) again.*\+128.*nothing folds/],
  "Where iteration wins": [["End"], /Unknown.*2 clauses.*Proved/],
  "Where the paper fails": [[], /No proof was found/],
  "Euclid, distilled": [[], /Drive, and fold.*foldloop.*foldloop/],
  "Why two levels": [[], /The levels differ/],
  "A wrong program": [[], /A run that breaks the specification/],
  "The flag, running": [[], /Run the program.*\[0, 0, 0, 1/],
  "The picture": [[], /At the exit/],
  "The picture, moving": [["ArrowRight"], /Run the program.*Line 3: r = 0/],
  "Why the flag ends": [["PageDown"], /b − w/],
  "Binary search, in Python": [[], /At the exit/],
  "Proved, and useless": [[], /Proved.*Never ends/],
  "What falls": [["PageDown"], /The variant, in order/],
};

test("every link of the guide is accounted for", () => {
  expect(LINKS.map(({ title }) => title)).toEqual(Object.keys(SHOWN));
});

for (const { title, fragment } of LINKS) {
  test(`the guide's link “${title}” opens what it says`, async ({ app, page }) => {
    const [keys, shown] = SHOWN[title] ?? [[], /no such link/];
    await app.visit(app.site + fragment);
    await expect(page.getByRole("alert")).toHaveCount(0);
    const kind = /step=\d+\.\d+\.(\w+)/.exec(fragment)?.[1];
    if (kind) await expect(app.step).toHaveAttribute("data-kind", kind);
    for (const key of keys) await page.keyboard.press(key);
    await expect(page.locator(".desk")).toContainText(shown);
  });
}

test("nothing before the whole proof gives the invariant away", async ({ app, page }) => {
  const seen = async (fragment: string) => {
    await app.visit(app.site + fragment);
    return (await formulas(page.locator("main"))).join();
  };
  const proof = LINKS.findIndex(({ title }) => title === "The whole proof");
  const invariant = /k \^ (x|\(n - x\))/;
  for (const [place, { fragment }] of LINKS.slice(0, proof).entries()) {
    const shown = await seen(fragment);
    expect(shown, fragment).not.toMatch(invariant);
    // The new variables are first met at the whistle's generalisation.
    if (place <= 3) expect(shown, fragment).not.toMatch(/\b[vw]\b/);
  }
  expect(await seen(LINKS[proof]?.fragment ?? "")).toMatch(invariant);
});
