import firstAddress from "../../../wasm/pkg/parts/engine-first.wasm?url";
import restAddress from "../../../wasm/pkg/parts/engine-rest.wasm?url";
import { fromBase64 } from "../browser/base64.ts";
import { type Bytes, join } from "./bodies.ts";

/**
 * The engine's files are named by their contents, so an old page never meets a new engine:
 * it finds its own or none.
 */
export class Unavailable extends Error {}

/** Compiled once, so that a new worker is ready at once. */
export interface Engine {
  module: WebAssembly.Module;
  isWhole: boolean;
}

let whole: Engine | undefined;
let embeddedWorker: string | undefined;

const firstBytes = once(() => download(firstAddress));

const firstPart = once(async () => ({
  module: await WebAssembly.compile(await firstBytes()),
  isWhole: false,
}));

export const wholeEngine = once(async () => {
  const bytes = isOfflineCopy()
    ? embedded("embedded-engine")
    : join(...(await Promise.all([firstBytes(), download(restAddress)])));
  whole = { module: await WebAssembly.compile(bytes), isWhole: true };
  return whole;
});

/** The whole engine if it has come, and otherwise its first part. */
export function engineAtHand(): Promise<Engine> {
  return whole || isOfflineCopy() ? wholeEngine() : firstPart();
}

export function isOfflineCopy(): boolean {
  return document.getElementById("embedded-engine") !== null;
}

export function startWorker(): Worker {
  if (!isOfflineCopy()) {
    return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  }
  embeddedWorker ??= URL.createObjectURL(
    new Blob([embedded("embedded-worker")], { type: "text/javascript" }),
  );
  return new Worker(embeddedWorker);
}

/** Keeps what was loaded. After a failure the next call tries again. */
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((error) => {
      loading = undefined;
      throw error instanceof Unavailable ? error : new Unavailable(String(error));
    });
    return loading;
  };
}

async function download(address: string): Promise<Bytes> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

function embedded(id: string) {
  return fromBase64(document.getElementById(id)?.textContent ?? "");
}
