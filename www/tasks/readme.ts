/** Takes the README's screenshot. */

import { join } from "node:path";
import { test } from "../tests/support/playground.ts";
import { ROOT } from "../tests/support/programs.ts";

test.use({
  viewport: { width: 1200, height: 760 },
  deviceScaleFactor: 1.5,
  reducedMotion: "reduce",
});

test("screenshot", async ({ app }) => {
  await app.open("example=power&step=1.3.embedding");
  await app.page.evaluate(() => document.fonts.ready);
  await app.page.screenshot({ path: join(ROOT, "docs/screenshot.png") });
});
