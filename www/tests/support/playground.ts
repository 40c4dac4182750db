import { readFile } from "node:fs/promises";
import { deflateSync } from "node:zlib";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { serve } from "./server.ts";

export { expect };

/** The page, as a user meets it. */
export class Playground {
  readonly step: Locator;
  readonly heading: Locator;
  readonly verdict: Locator;
  readonly editor: Locator;
  readonly position: Locator;
  readonly dialog: Locator;

  constructor(
    readonly page: Page,
    readonly site: string,
  ) {
    this.step = page.locator('[aria-current="step"]');
    this.heading = this.step.getByRole("heading", { level: 2 });
    this.verdict = page.getByRole("status").first();
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.position = page.locator(".position");
    this.dialog = page.getByRole("dialog");
  }

  /** Opens a link of format 1 that has these fields. */
  async open(fields = "example=power") {
    await this.visit(`${this.site}#${fields}&v=1`);
    await this.editorArrived();
  }

  async editorArrived() {
    await expect(this.page.locator(".cm-editor")).toBeVisible();
  }

  async visit(address: string) {
    await this.page.goto(address);
    await this.settled();
  }

  async settled() {
    await expect(this.page.locator("main")).toBeVisible();
    await this.page.evaluate(
      () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))),
    );
    await expect(this.page.locator('[aria-busy="true"]')).toHaveCount(0, { timeout: 60_000 });
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  method(name: string): Locator {
    return this.page.getByRole("group", { name: "Method" }).getByRole("button", { name });
  }

  async write(source: string) {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
    await this.editor.blur();
  }

  async expectSource(source: string) {
    const text = async () => (await this.editor.locator(".cm-line").allTextContents()).join("\n");
    await expect.poll(text).toBe(source);
  }

  async saved(action: Locator): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action.click()]);
    return {
      name: download.suggestedFilename(),
      text: await readFile(await download.path(), "utf8"),
    };
  }
}

export function programField(source: string | Uint8Array): string {
  return `program=${deflateSync(source).toString("base64url")}`;
}

/** The formulas inside an element, in ASCII. */
export function formulas(element: Locator): Promise<(string | null)[]> {
  return element
    .locator("[data-ascii]")
    .evaluateAll((all) => all.map((each) => each.getAttribute("data-ascii")));
}

interface Fixtures {
  app: Playground;
  /** Opens an address in a browser context that has seen nothing before. */
  fresh(address: string): Promise<Playground>;
}

/** Every test also fails on an uncaught error, a breach of the policy or a request to another origin. */
export const test = base.extend<Fixtures, { site: string }>({
  site: [
    async ({ browserName: _ }, use) => {
      const server = await serve();
      await use(server.address);
      server.close();
    },
    { scope: "worker" },
  ],
  app: async ({ page, site }, use) => {
    const faults = watch(page, site);
    await use(new Playground(page, site));
    expect(faults).toEqual([]);
  },
  fresh: async ({ browser, site }, use) => {
    const opened: [Page, string[]][] = [];
    await use(async (address) => {
      const page = await browser.newPage();
      opened.push([page, watch(page, site)]);
      const app = new Playground(page, site);
      await app.visit(address);
      return app;
    });
    for (const [page] of opened) await page.close();
    expect(opened.flatMap(([, faults]) => faults)).toEqual([]);
  },
});

function watch(page: Page, site: string): string[] {
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => {
    if (/Content.Security.Policy/.test(message.text())) faults.push(message.text());
  });
  page.on("request", (request) => {
    const address = request.url();
    if (address.startsWith("http") && !address.startsWith(site)) faults.push(address);
  });
  return faults;
}
