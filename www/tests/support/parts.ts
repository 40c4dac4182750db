import type { Page } from "@playwright/test";

/** The scripts that the page fetches after its first step. */
export const PARTS = /\/(full-editor|extras)-[\w-]+\.js$/;

/** The functions of the engine that the first step does without. */
export const REST = /\/engine-rest-[\w-]+\.wasm$/;

/** Keeps the files that match from arriving until the result is called. */
export async function hold(page: Page, files: string | RegExp): Promise<() => void> {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route(files, (route) => released.then(() => route.continue()));
  return release;
}
