/** Cuts the characters that the page uses out of STIX Two, which whole would be 450 kB. */

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "@playwright/test";

const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
const TEXT = `${ASCII}\u00a0‘’“”–…›äöüéèøå`;
const SIGNS = "+−∸·∑∏=≠<≤>≥∧∨⇒⇔¬∀∃λ→←↑↦↝′⋯△⊴⪯θ₀₁₂₃₄₅₆₇₈₉ᵢⱼ₊";
/** Most of a formula is then in one font, and need not be shaped a second time. */
const BETWEEN_SIGNS = " ()0123456789";

const FONTS = {
  roman: ["text", "400-normal", TEXT],
  italic: ["text", "400-italic", TEXT],
  semibold: ["text", "600-normal", TEXT],
  signs: ["math", "400-normal", SIGNS + BETWEEN_SIGNS],
} as const;

const require = createRequire(import.meta.url);
const subset: (
  font: Buffer,
  text: string,
  options: object,
) => Promise<Buffer> = require("subset-font");

for (const [name, [family, face, characters]] of Object.entries(FONTS)) {
  test(name, async () => {
    const whole = require.resolve(
      `@fontsource/stix-two-${family}/files/stix-two-${family}-latin-${face}.woff2`,
    );
    const part = await subset(readFileSync(whole), characters, {
      targetFormat: "woff2",
      noLayoutClosure: true,
      noHinting: true,
    });
    writeFileSync(new URL(`../src/fonts/${name}.woff2`, import.meta.url), part);
  });
}
