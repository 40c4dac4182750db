import { pathToFileURL } from "node:url";
import { expect, formulas, Playground, programField, test } from "./support/playground.ts";
import { COUNTING, FORMAT_1 } from "./support/released.ts";

test("a presentation has large type, no toolbars and a clicker's keys", async ({ app, page }) => {
  const typeSize = () =>
    app.heading.evaluate((each) => Number.parseFloat(getComputedStyle(each).fontSize));
  await app.open();
  const ordinary = await typeSize();
  await app.button("Present").click();
  await expect(app.button("Examples")).toBeHidden();
  await expect(app.button("Format")).toBeHidden();
  const presented = await typeSize();
  expect(presented).toBeGreaterThan(1.25 * ordinary);
  await page.setViewportSize({ width: 1920, height: 1080 });
  await expect.poll(typeSize).toBeGreaterThan(1.25 * presented);
  for (const key of ["PageDown", "Space", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await expect(app.position).toHaveText(/^2 \//);
  await page.keyboard.press("Escape");
  await expect(app.button("Examples")).toBeVisible();
});

test("a long slide shrinks to fit, and the next short one does not", async ({ app, page }) => {
  const sheet = page.getByRole("group", { name: "The current step" });
  const shrinking = () =>
    sheet.evaluate((frame) => {
      const size = (box: Element) => Number.parseFloat(getComputedStyle(box).fontSize);
      const scale = size(frame.querySelector("article") ?? frame) / size(frame);
      return { isSmaller: scale < 1, fits: frame.scrollHeight <= frame.clientHeight };
    });
  await app.open("example=power&step=0.0.outline&present=1");
  await expect.poll(shrinking).toEqual({ isSmaller: true, fits: true });
  await page.keyboard.press("Home");
  await expect.poll(shrinking).toEqual({ isSmaller: false, fits: true });
});

test("each outcome can be hidden until the class has guessed", async ({ app, page }) => {
  await app.open("example=power&step=1.3.embedding&present=1");
  await app.button("Hide outcomes").click();
  await expect(app.heading).toHaveText(/\?$/);
  await expect(app.step.locator(".join")).toHaveCount(0);
  await expect(page.locator("main")).not.toContainText("Proved");
  await page.keyboard.press("Space");
  await expect(app.heading).toContainText("Yes");
  await page.keyboard.press("PageDown");
  const common = async () => (await formulas(page.locator("main"))).join();
  expect(await common()).not.toMatch(/x \+ [a-z] = n/);
  await page.keyboard.press("PageDown");
  await expect.poll(common).toMatch(/x \+ [a-z] = n/);
  await page.keyboard.press("End");
  await page.keyboard.press("PageDown");
  await expect(app.verdict).toContainText("Proved");
});

test("the embed snippet works, and opens in full with the program as edited", async ({
  app,
  page,
  browser,
  fresh,
}) => {
  await app.open(programField(COUNTING));
  await app.button("Share").click();
  const snippet = await page.getByLabel("For slides and course pages").inputValue();
  const course = await browser.newPage();
  await course.route("**/slides.html", (route) =>
    route.fulfill({ contentType: "text/html", body: snippet }),
  );
  await course.goto(`${app.site}slides.html`);
  const frame = course.frameLocator("iframe");
  await expect(frame.getByRole("status")).toContainText("Proved");
  await expect(frame.getByRole("button", { name: "Examples" })).toBeHidden();
  const full = frame.getByRole("link", { name: "Open in full" });
  const before = await full.getAttribute("href");
  await frame.getByRole("textbox", { name: "Program" }).press("Enter");
  await expect(full).not.toHaveAttribute("href", before ?? "");
  const opened = await fresh((await full.getAttribute("href")) ?? "");
  await opened.expectSource(`\n${COUNTING}`);
  await expect(opened.button("Examples")).toBeVisible();
  await course.close();
});

test("the downloaded file works from disk with no network", async ({
  app,
  page,
  browser,
}, info) => {
  await app.open();
  await app.button("Share").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: /as one file/ }).click(),
  ]);
  const file = info.outputPath("copy.html");
  await download.saveAs(file);

  const alone = await browser.newPage({ offline: true });
  const requests: string[] = [];
  alone.on("request", (request) => requests.push(request.url()));
  const copy = new Playground(alone, pathToFileURL(file).href);
  await copy.visit(copy.site + FORMAT_1.step);
  await expect(copy.step).toHaveAttribute("data-kind", "generalisation");
  await copy.write(COUNTING);
  await expect.poll(() => formulas(copy.verdict)).toEqual(["i <= n"]);
  await copy.expectSource(COUNTING);
  await copy.button("Run").click();
  await expect(copy.verdict).toContainText("Holds in this run");
  await expect(alone).toHaveURL(/copy\.html#program=/);
  expect(requests.filter((address) => !/^(blob|data):|copy\.html/.test(address))).toEqual([]);
  await alone.close();
});

test("printing gives the program and every step, and no controls", async ({ app, page }) => {
  await app.open();
  const count = Number(await page.getByRole("slider").getAttribute("max"));
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print", colorScheme: "dark" });
  await expect(page.getByRole("article")).toHaveCount(count);
  await expect(page.locator(".listing")).toContainText("WHILE x < n DO");
  await expect(page.getByRole("button")).toHaveCount(0);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test("a clicker scrolls a slide that cannot fit before it steps", async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 600 });
  await app.open("example=nested-power&step=0.0.outline&present=1");
  const sheet = page.getByRole("group", { name: "The current step" });
  const scrolled = () => sheet.evaluate((box) => box.scrollTop);
  await page.keyboard.press("PageDown");
  expect(await scrolled()).toBeGreaterThan(0);
  await page.keyboard.press("PageUp");
  expect(await scrolled()).toBe(0);
  await expect(app.heading).toHaveText("The whole proof");
  await page.keyboard.press("PageUp");
  await expect(app.heading).not.toHaveText("The whole proof");
});

test("hidden outcomes stay hidden in Run and Your invariant", async ({ app, page }) => {
  await app.open("example=false-invariant&view=run&guess=1");
  await expect(app.verdict).toContainText("Holds in this run");
  await app.open("example=power&view=try&invariant.1=y+%3D+k+%5E+x&guess=1");
  const requirements = page.getByRole("list", { name: "Requirements" });
  await expect(requirements).toHaveCount(0);
  await app.button("Show the outcome").click();
  await expect(requirements).toContainText("Exit");
});

test("Escape stops presenting from within a field", async ({ app, page }) => {
  await app.open("example=power&view=try&present=1");
  await page.getByRole("textbox", { name: /Invariant of the loop/ }).press("Escape");
  await expect(app.button("Present")).toBeVisible();
});

test("the table of first values counts the iterations to come", async ({ app, page }) => {
  await app.open("example=power&method=paper&step=1.0.closedForm");
  await expect(page.getByRole("columnheader").first()).toHaveText("iterations to come");
});
