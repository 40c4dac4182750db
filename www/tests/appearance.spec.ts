import AxeBuilder from "@axe-core/playwright";
import { layoutFaults } from "./support/layout.ts";
import { expect, test } from "./support/playground.ts";
import { SCENES, SCREENS, stage } from "./support/scenes.ts";

test.use({ reducedMotion: "reduce" });

for (const [name, scene] of Object.entries(SCENES)) {
  test(`${name} fits every screen and passes axe, light and dark`, async ({ app, page }) => {
    await stage(app, scene);
    for (const screen of SCREENS) {
      await page.setViewportSize(screen);
      await app.settled();
      expect.soft(await page.evaluate(layoutFaults), `at ${screen.width} px`).toEqual([]);
    }
    for (const [colorScheme, width] of [
      ["light", 1024],
      ["dark", 360],
    ] as const) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 1400 });
      // A presentation's buttons fade away, and must not be judged half gone.
      await page.evaluate(() => {
        for (const animation of document.getAnimations()) animation.cancel();
      });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html}`),
      );
      expect.soft(found, colorScheme).toEqual([]);
    }
  });
}

test("the layout check sees text that overlaps or is cut off", async ({ app, page }) => {
  await app.open("example=power&step=1.1.exit");
  await app.heading.evaluate((heading) => heading.style.setProperty("margin-bottom", "-1.3em"));
  expect((await page.evaluate(layoutFaults)).join()).toContain("lies on");
  await app.heading.evaluate((heading) => {
    heading.style.cssText = "width: 2em; overflow: hidden; white-space: nowrap";
  });
  expect((await page.evaluate(layoutFaults)).join()).toContain("leaves its H2");
});
