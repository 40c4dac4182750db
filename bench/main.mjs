// Prints the benchmarks as Markdown. `make bench` builds what they need, and runs this.
// The arguments name the parts to run; with none, all are run.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { againstDafny } from "./dafny.mjs";
import { completeRun, instantiate, native, programs, wasm } from "./engines.mjs";
import {
  geometricMean,
  greatest,
  median,
  megabytes,
  milliseconds,
  printTable,
  ratio,
} from "./figures.mjs";
import { againstSpacer } from "./spacer.mjs";
import { EXCESSES, FAMILIES, LONGEST } from "./stress.mjs";

const RUNS = 5;
/** Other people's programs, a folder for each set. They are not part of this repository. */
const boards = process.env.BOARDS;

const PARTS = {
  spacer: onBoards(async () => {
    for (const name of ["linear", "loopy"]) await againstSpacer(name, join(boards, name));
  }),
  boards: onBoards(boardsInWasm),
  valid: () => againstSpacer("Textbook exercises", "tests/corpus/valid"),
  dafny: () => againstDafny("tests/verifiers"),
  wasm: wasmAgainstNative,
  edits,
  scaling,
  limits,
  page: () => {
    console.log();
    execFileSync("npm", ["run", "--silent", "bench"], { cwd: "www", stdio: "inherit" });
  },
};

function onBoards(part) {
  return boards ? part : () => console.log("\nName the public benchmarks' folder with BOARDS=.");
}

/** Each program once, in a new instance, with the page's question: its end, or else its verdict. */
async function boardsInWasm() {
  const rows = [];
  for (const board of readdirSync(boards)) {
    const results = [];
    for (const { source } of programs(join(boards, board))) {
      const ending = JSON.stringify({ terminate: { source, options: {}, own: null } });
      results.push(
        await wasm("playground", board === "termination" ? ending : completeRun(source)),
      );
    }
    const times = results.map((each) => each.times[0]);
    const bytes = Math.max(...results.map((each) => each.bytes));
    const figures = [median(times), Math.max(...times)].map(milliseconds);
    rows.push([board, results.length, ...figures, megabytes(bytes)]);
  }
  printTable(
    "The public benchmarks in wasm",
    ["set", "programs", "median", "slowest", "most memory"],
    rows,
  );
}

/** A complete run, with its steps as JSON, by each build of the engine. */
async function measure({ name, source }) {
  const question = completeRun(source);
  const summary = ({ times, bytes }) => ({ time: median(times), bytes });
  const natively = native("playground", question, RUNS);
  return {
    name,
    verdict: JSON.parse(natively.answer).run?.verdict ?? "refused",
    native: summary(natively),
    wasm: summary(await wasm("playground", question, RUNS)),
  };
}

async function measureAll(cases) {
  const results = [];
  for (const each of cases) results.push(await measure(each));
  return results;
}

async function wasmAgainstNative() {
  // V8 compiles each function at its first call, which is start-up and so left out.
  for (const { source } of programs("examples"))
    await wasm("playground", completeRun(source), RUNS);
  const kinds = ["paper", "valid", "arrays", "annotated", "invalid", "traps"];
  const rows = [];
  for (const name of kinds) {
    const results = await measureAll(programs(`tests/corpus/${name}`));
    const slowdown = (each) => each.wasm.time / each.native.time;
    const time = (build) => milliseconds(median(results.map((each) => each[build].time)));
    const memory = (build) =>
      megabytes(greatest(results, (each) => each[build].bytes)[build].bytes);
    const ratios = [geometricMean(results.map(slowdown)), Math.max(...results.map(slowdown))];
    rows.push([
      name,
      time("native"),
      time("wasm"),
      ...ratios.map(ratio),
      memory("native"),
      memory("wasm"),
    ]);
  }
  printTable(
    "Wasm in Node against native: complete runs, with every step",
    [
      "corpus",
      "native median",
      "wasm median",
      "geometric mean",
      "worst",
      "most memory, native",
      "most memory, wasm",
    ],
    rows,
  );
}

/** One engine answers edit after edit of the gallery's programs, as the page's worker does. */
async function edits() {
  const { bridge, memory } = await instantiate();
  const gallery = programs("examples");
  const rows = [];
  for (let edit = 1; edit <= 1000; edit++) {
    const { source } = gallery[edit % gallery.length];
    bridge.playground(completeRun(source + "\n".repeat(edit % 100)));
    if ([100, 500, 1000].includes(edit)) rows.push([edit, megabytes(memory.buffer.byteLength)]);
  }
  printTable("The engine's memory in wasm", ["edits", "memory"], rows);
}

async function scaling() {
  const cases = FAMILIES.flatMap(({ name, program, sizes }) =>
    sizes.map((size) => ({ name: `${name}: ${size}`, source: program(size) })),
  );
  printCosts("Large programs", await measureAll(cases));
}

async function limits() {
  const cases = Object.entries({ ...EXCESSES, ...LONGEST }).map(([name, source]) => ({
    name,
    source,
  }));
  printCosts("Past the limits", await measureAll(cases));
}

function printCosts(title, results) {
  const cost = ({ time, bytes }) => [milliseconds(time), megabytes(bytes)];
  const rows = results.map((each) => [
    each.name,
    each.verdict,
    ...cost(each.native),
    ...cost(each.wasm),
  ]);
  printTable(
    title,
    ["program", "answer", "native time", "native memory", "wasm time", "wasm memory"],
    rows,
  );
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown)
  throw new Error(
    `There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(", ")}.`,
  );

const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `# Benchmarks\n\n${machine}; Node ${process.version}. Each time is the median of up to ${RUNS} runs.`,
);
for (const name of chosen) await PARTS[name]();
