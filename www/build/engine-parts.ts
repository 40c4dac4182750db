/**
 * Cuts the engine in two, so that the first step need not wait for all of it. The first part has
 * the functions that run while textbook programs are read and verified without guessing, and a trap
 * in place of each other one. A question that meets a trap is asked again once the rest has been
 * put back, so a poor choice here costs time and can change no answer.
 */

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "vite";
import {
  type Bytes,
  bodiesOf,
  carrierOf,
  number,
  startingWith,
  withBodies,
} from "../src/engine/bodies.ts";
import { OPENING_QUESTIONS } from "../src/engine/opening.ts";
import type { Reply } from "../src/engine/types.ts";

const ROOT = join(import.meta.dirname, "../..");
const PACKAGE = join(ROOT, "wasm/pkg");
export const WHOLE_ENGINE = join(PACKAGE, "loopstill_bg.wasm");
/** Not beside it, since wasm-pack would optimise every module that it finds there. */
const PARTS = join(PACKAGE, "parts");
const SAMPLES = ["paper", "valid", "invalid"].map((name) => join(ROOT, "tests/corpus", name));

/** No locals, `unreachable`, `end`. */
const TRAP: Bytes = Uint8Array.of(0x00, 0x00, 0x0b);
/** A shorter body saves too little to be worth a wait. */
const SHORT_BYTES = 100;
const NOTHING: Bytes = new Uint8Array();

export function engineParts(): Plugin {
  return {
    name: "engine-parts",
    async buildStart() {
      const engine = new Uint8Array(readFileSync(WHOLE_ENGINE));
      const bodies = bodiesOf(engine);
      const runs = isQuickBuild(engine) ? undefined : await thoseThatRun(engine);
      const isEarly = bodies.map(
        (body, index) => runs?.[index] !== false || body.length < SHORT_BYTES,
      );
      const first = bodies.map((body, index) => (isEarly[index] ? body : TRAP));
      const rest = bodies.map((body, index) => (isEarly[index] ? NOTHING : body));
      mkdirSync(PARTS, { recursive: true });
      writeFileSync(join(PARTS, "engine-first.wasm"), withBodies(engine, first));
      writeFileSync(join(PARTS, "engine-rest.wasm"), carrierOf(engine, rest));
    },
  };
}

/** Such a build keeps the names of its functions. It is not for downloading, and is left whole. */
function isQuickBuild(engine: Bytes): boolean {
  return WebAssembly.Module.customSections(new WebAssembly.Module(engine), "name").length > 0;
}

/** By function, whether it runs on the samples. Each notes so at the far end of the stack. */
async function thoseThatRun(engine: Bytes): Promise<boolean[]> {
  const noting = bodiesOf(engine).map((body, index) => startingWith(storeOneAt(index), body));
  const bridge: typeof import("../../wasm/pkg/loopstill.js") = await import(
    pathToFileURL(join(PACKAGE, "loopstill.js")).href
  );
  const { memory } = bridge.initSync({ module: withBodies(engine, noting) });
  const notes = () => new Uint8Array(memory.buffer, 0, noting.length);
  const worker = { performance, postMessage() {} };
  for (const [place, program] of SAMPLES.flatMap(programsIn).entries()) {
    // The samples are ASCII and name no language, but a link may differ in both.
    const [source, language] = place % 2 === 0 ? [`// é ≤\n${program}`, "imp"] : [program];
    const options = { method: "auto", iterationLimit: 8, total: false, language };
    const before = notes().slice();
    const replies: Reply[] = OPENING_QUESTIONS.map((kind) =>
      JSON.parse(bridge.playground(JSON.stringify({ [kind]: { source, options } }), worker)),
    );
    if (replies.some(guesses)) notes().set(before);
  }
  return Array.from(notes(), Boolean);
}

function guesses(reply: Reply): boolean {
  const steps = reply.kind === "verify" ? reply.derivation.steps : [];
  return steps.some(({ picture }) => picture.kind === "candidates");
}

/** `i32.const 0`, `i32.const 1`, `i32.store8` at an offset. */
function storeOneAt(address: number): number[] {
  return [0x41, 0, 0x41, 1, 0x3a, 0, ...number(address)];
}

function programsIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".imp"))
    .map((name) => readFileSync(join(folder, name), "utf8"));
}
