import type { Page } from "@playwright/test";

export const ENGINE = "**/loopstill_bg-*.wasm";

/** Keeps the whole engine from arriving until the result is called. */
export async function holdEngine(page: Page): Promise<() => void> {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route(ENGINE, (route) => released.then(() => route.continue()));
  return release;
}
