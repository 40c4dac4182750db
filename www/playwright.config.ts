import { defineConfig } from "@playwright/test";
import { findProgram } from "./tests/support/programs.ts";

const CHROMIUM = ["chromium", "chromium-browser", "google-chrome"];

const browser = (names: string[]) => ({
  launchOptions: { executablePath: findProgram("CHROMIUM", names) },
});

export default defineConfig({
  workers: 2,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: { viewport: { width: 1280, height: 800 }, ...browser(CHROMIUM) },
  projects: [
    // Without a browser's own windows around it, a page opens in half the time.
    { name: "tests", testDir: "tests", use: browser(["chromium-headless-shell", ...CHROMIUM]) },
    // Commands that need TypeScript or a browser, and assert nothing.
    { name: "tasks", testDir: "tasks", testMatch: "*.ts", timeout: 0, workers: 1 },
  ],
});
