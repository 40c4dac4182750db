import { defineConfig } from "@playwright/test";
import { findProgram } from "./tests/support/programs.ts";

export default defineConfig({
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 800 },
    launchOptions: {
      executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    },
  },
  projects: [
    { name: "tests", testDir: "tests" },
    // Commands that need TypeScript or a browser, and assert nothing.
    { name: "tasks", testDir: "tasks", testMatch: "*.ts", timeout: 0 },
  ],
});
