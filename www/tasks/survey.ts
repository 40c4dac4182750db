/** Photographs every scene at every width, into test-results/survey. SCENES=a,b picks some. */

import { test } from "../tests/support/playground.ts";
import { SCENES, SCREENS, stage } from "../tests/support/scenes.ts";

const wanted = process.env.SCENES?.split(",");
test.use({ colorScheme: process.env.DARK ? "dark" : "light", reducedMotion: "reduce" });

for (const [name, scene] of Object.entries(SCENES)) {
  if (wanted && !wanted.includes(name)) continue;
  test(name, async ({ app }) => {
    await stage(app, scene);
    for (const screen of SCREENS) {
      await app.page.setViewportSize(screen);
      await app.settled();
      const path = `test-results/survey/${name}-${screen.width}.png`;
      await app.page.screenshot({ path, fullPage: !(await app.dialog.isVisible()) });
    }
  });
}
