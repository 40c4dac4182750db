/** Cuts the signs that the page uses out of STIX Two Math, which whole would be 400 kB. */

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "@playwright/test";

const SIGNS = "+−·=≠<≤>≥∧∨⇒⇔¬∀∃λ→←↑↦↝′⋯△⊴⪯θ₀₁₂₃₄₅₆₇₈₉ᵢⱼ₊";

const require = createRequire(import.meta.url);
const subset: (
  font: Buffer,
  text: string,
  options: object,
) => Promise<Buffer> = require("subset-font");

test("signs", async () => {
  const whole = require.resolve(
    "@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2",
  );
  const part = await subset(readFileSync(whole), SIGNS, {
    targetFormat: "woff2",
    noLayoutClosure: true,
  });
  writeFileSync(new URL("../src/fonts/signs.woff2", import.meta.url), part);
});
