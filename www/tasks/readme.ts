/** Takes the README's screenshot. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { programField, test } from "../tests/support/playground.ts";
import { ROOT } from "../tests/support/programs.ts";

test.use({
  viewport: { width: 1200, height: 760 },
  deviceScaleFactor: 1.5,
  reducedMotion: "reduce",
});

test("screenshot", async ({ app }) => {
  const [, program = ""] =
    /```python\n(.*?)```/s.exec(readFileSync(join(ROOT, "README.md"), "utf8")) ?? [];
  await app.open(`${programField(program)}&language=python`);
  await app.button("See it drawn").click();
  await app.settled();
  await app.page.evaluate(() => document.fonts.ready);
  await app.page.screenshot({ path: join(ROOT, "docs/screenshot.png") });
});
