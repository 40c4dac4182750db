// The engine compiled both ways, behind one interface.
//
// `entry` is "verify", whose input is a program, or "playground", whose input is a question of the
// page. Each function returns the time of every run in milliseconds, the peak memory, and the answer.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE = new URL("../wasm/pkg/", import.meta.url);
const ENOUGH_MILLISECONDS = 500;

const module = new WebAssembly.Module(readFileSync(new URL("loopstill_bg.wasm", PACKAGE)));
let instances = 0;

export function native(entry, input, runs = 1) {
  const options = { input, encoding: "utf8", maxBuffer: 2 ** 29 };
  const output = execFileSync(process.env.PROBE, [entry, `${runs}`], options);
  const [measures, answer] = output.split("\n");
  return { ...JSON.parse(measures), answer };
}

/** A new instance, whose memory has not yet grown. */
export async function instantiate() {
  const bridge = await import(new URL(`loopstill.js?${instances++}`, PACKAGE));
  return { bridge, memory: bridge.initSync({ module }).memory };
}

export async function wasm(entry, input, runs = 1) {
  const { bridge, memory } = await instantiate();
  const times = [];
  const first = performance.now();
  let answer;
  while (times.length < runs && performance.now() - first < ENOUGH_MILLISECONDS) {
    const start = performance.now();
    answer = entry === "verify" ? bridge.verify(input) : bridge.playground(input);
    times.push(performance.now() - start);
  }
  return {
    times,
    bytes: memory.buffer.byteLength,
    answer: entry === "verify" ? JSON.stringify(answer) : answer,
  };
}

/** The question whose answer is a complete run, with every step. */
export function completeRun(source, method = "auto") {
  return JSON.stringify({ verify: { source, options: { method } } });
}

/** The programs in and below a folder, in order of name. */
export function programs(folder, files = /\.(imp|c|py|dfy)$/) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => files.test(name));
  if (names.length === 0) throw new Error(`There is no program in ${folder}.`);
  return names.sort().map((name) => ({ name, source: readFileSync(join(folder, name), "utf8") }));
}
