import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";
import { OFFLINE_FILE } from "../src/offline.ts";
import { expect, test } from "./support/playground.ts";
import { findProgram, SITE } from "./support/programs.ts";
import { FORMAT_1 } from "./support/released.ts";

// Playwright drives only its own build of Firefox. WebDriver BiDi drives the one that users have.
test("Firefox loads the page, steps, and opens a link, hosted and from disk", async ({ site }) => {
  test.slow();
  const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);
  const browser = await launch({ browser: "firefox", executablePath, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const text = (selector: string) => () =>
      page.evaluate((each) => document.querySelector(each)?.textContent ?? "", selector);
    await page.goto(site);
    await expect.poll(text("[role=status]")).toContain("Proved");
    await page.keyboard.press("ArrowRight");
    await expect.poll(text(".position")).toMatch(/^1 \//);
    for (const address of [site, pathToFileURL(join(SITE, OFFLINE_FILE)).href]) {
      await page.goto("about:blank");
      await page.goto(address + FORMAT_1.program);
      await expect.poll(text(".cm-content")).toContain("Zählen");
      await expect.poll(text("[role=status]")).toContain("i ≤ n");
    }
  } finally {
    await browser.close();
  }
});
