/** Measures the built page in Chromium, and prints the figures as Markdown. */

import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { hold, PARTS, REST } from "../tests/support/parts.ts";
import { type Playground, test } from "../tests/support/playground.ts";
import { example, GALLERY } from "../tests/support/programs.ts";
import { FORMAT_1 } from "../tests/support/released.ts";

const PAPER = ["power", "fast-power", "nested-power", "nested-power-bare", "swapped-power"];
const REPEATS = 15;
const PASSES = 3;
const QUIET_MS = 250;

type Row = [what: string, measured: string, target: string];

test("figures", async ({ app }) => {
  const print = (row: Row) => console.log(`| ${row.join(" | ")} |`);
  print(["what", "measured", "target"]);
  print(["---", "---", "---"]);
  print(await download(app));
  const medians = new Map<string, number>();
  for (const { name } of GALLERY) {
    const times = await textToRun(app, name);
    medians.set(name, quantile(times, 0.5));
    const measured = `median ${ms(quantile(times, 0.5))}, first ${ms(times[0] ?? NaN)}`;
    print([`${name}, from text to complete run`, measured, PAPER.includes(name) ? "16 ms" : ""]);
  }
  const [median, worst] = [0.5, 1].map((share) => ms(quantile([...medians.values()], share)));
  print([`all ${medians.size} examples`, `median ${median}, worst ${worst}`, "16 ms; 150 ms"]);
  for (const measure of [stepping, typing, memory]) print(await measure(app));
});

async function download(app: Playground): Promise<Row> {
  const sizes = new Map<string, Promise<number>>();
  app.page.on("response", (response) => {
    if (sizes.has(response.url())) return;
    const again = fetch(response.url()).then((copy) => copy.arrayBuffer());
    sizes.set(
      response.url(),
      again.then((body) => gzipSync(body).length),
    );
  });
  const soFar = async () => {
    const total = (await Promise.all(sizes.values())).reduce((sum, size) => sum + size);
    return `${Math.round(total / 1000)} kB`;
  };
  // The late parts are asked for as soon as the first step is drawn, so they are held back here.
  const releases = [await hold(app.page, PARTS), await hold(app.page, REST)];
  await app.page.goto(`${app.site}${FORMAT_1.program}`);
  await app.heading.waitFor();
  await app.page.evaluate(() => document.fonts.ready);
  const untilFirstStep = await soFar();
  for (const release of releases) release();
  await app.editorArrived();
  await app.page.waitForLoadState("networkidle");
  return [
    "download, gzipped: until a linked program's first step shows; in all",
    `${untilFirstStep}; ${await soFar()}`,
    "750 kB until the first step",
  ];
}

/** From handing the text to the worker until the whole run is back and parsed. */
async function textToRun(app: Playground, name: string): Promise<number[]> {
  const times: number[] = [];
  await app.open(`example=${name}`);
  for (let round = 0; round < REPEATS; round++) {
    await app.write(example(name) + "\n".repeat(round + 1));
    // Watching the page while it works would take a core from it.
    await app.page.waitForTimeout(QUIET_MS);
    await app.settled();
    times.push(
      await app.page.evaluate(() => performance.getEntriesByName("verify")[0]?.duration ?? NaN),
    );
  }
  return times;
}

/**
 * From the key press to finished layout, for every step of every example. A step's time is its
 * median over the passes, since a single move may wait for the compiler's or the collector's threads.
 */
async function stepping(app: Playground): Promise<Row> {
  const passes: number[][] = [];
  while (passes.length < PASSES) passes.push(await stepThroughGallery(app));
  const timesOf = (step: number) => passes.map((pass) => pass[step] ?? NaN);
  const steps = passes[0]?.map((_, step) => quantile(timesOf(step), 0.5)) ?? [];
  const moves = passes.flat();
  const measured = [
    `median ${ms(quantile(steps, 0.5))}, slowest step ${ms(Math.max(...steps))}`,
    `${moves.filter((time) => time > 16).length} of ${moves.length} single moves over 16 ms`,
    `worst ${ms(Math.max(...moves))}`,
  ];
  return [`moving one step (all ${steps.length} in the gallery)`, measured.join("; "), "16 ms"];
}

async function stepThroughGallery(app: Playground): Promise<number[]> {
  const times: number[] = [];
  for (const { name } of GALLERY) {
    await app.open(`example=${name}`);
    const count = Number(await app.page.getByRole("slider").getAttribute("max"));
    times.push(...(await app.page.evaluate(timeSteps, count - 1)));
  }
  return times;
}

async function timeSteps(count: number): Promise<number[]> {
  const times: number[] = [];
  const position = () => document.querySelector(".position")?.textContent;
  for (let step = 0; step < count; step++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const before = position();
    const start = performance.now();
    dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    await Promise.resolve();
    document.body.getBoundingClientRect();
    times.push(performance.now() - start);
    if (position() === before) throw new Error("The step was timed before it was drawn.");
  }
  return times;
}

async function typing(app: Playground): Promise<Row> {
  await app.open("example=nested-power-bare");
  const tasks = await app.page.evaluateHandle(() => {
    const durations: number[] = [];
    const note = (list: PerformanceObserverEntryList) =>
      durations.push(...list.getEntries().map((entry) => entry.duration));
    new PerformanceObserver(note).observe({ type: "longtask" });
    return durations;
  });
  await app.editor.press("ControlOrMeta+End");
  const words = "// Each of these keys starts a new run of the nested loops.";
  await app.page.keyboard.type(words, { delay: 150 });
  const long = await tasks.jsonValue();
  const measured = long.length > 0 ? `${long.length}, longest ${ms(Math.max(...long))}` : "none";
  return [`main-thread tasks over 50 ms in ${words.length} keystrokes`, measured, "none"];
}

async function memory(app: Playground): Promise<Row> {
  await app.open("example=fast-power");
  await app.editor.press("ControlOrMeta+End");
  await app.page.keyboard.insertText("// ");
  const sizes: string[] = [];
  for (const edits of [100, 400, 500]) {
    await app.page.evaluate(editAndWait, edits);
    sizes.push(await heap(app.page));
  }
  return ["the page's heap after 100, 500 and 1,000 edits", sizes.join(", "), "flat"];
}

async function editAndWait(count: number) {
  const lastRun = () => performance.getEntriesByName("verify")[0]?.startTime;
  for (let edit = 0; edit < count; edit++) {
    const before = lastRun();
    document.execCommand("insertText", false, edit % 2 === 0 ? "x" : " ");
    while (lastRun() === before) await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

async function heap(page: Page): Promise<string> {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  return `${(usedSize / 1e6).toFixed(1)} MB`;
}

function quantile(values: number[], share: number): number {
  return (
    values.toSorted((one, other) => one - other)[Math.round((values.length - 1) * share)] ?? NaN
  );
}

function ms(time: number): string {
  return `${time.toFixed(1)} ms`;
}
