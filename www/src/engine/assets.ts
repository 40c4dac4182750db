import engineAddress from "../../../wasm/pkg/loopstill_bg.wasm?url";
import { OPENING } from "../state/gallery.ts";
import { fromBase64 } from "../state/packing.ts";

/**
 * The engine's files are named by their contents, so an old page never meets a new engine:
 * it finds its own or none.
 */
export class Unavailable extends Error {}

/** A quick build of the engine has no starter. */
const [starterAddress] = Object.values(
  import.meta.glob<string>("../../../wasm/pkg/starter.wasm", {
    query: "?url",
    import: "default",
    eager: true,
  }),
);

let starter: Promise<WebAssembly.Module | undefined> | undefined;
let hasEngine = false;
let compiled: Promise<WebAssembly.Module> | undefined;
let embeddedWorker: string | undefined;

export function isOfflineCopy(): boolean {
  return document.getElementById("embedded-engine") !== null;
}

/** Compiled once, so that a new worker is ready at once. */
export function engineModule(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error) => {
    compiled = undefined;
    throw new Unavailable(String(error));
  });
  return compiled;
}

/**
 * The part of the engine that the opening example needs, if this request is about that example and
 * the whole has not arrived. It gives the engine's own answer, or else it traps.
 */
export async function starterFor(request: string): Promise<WebAssembly.Module | undefined> {
  if (hasEngine || !starterAddress || isOfflineCopy()) return undefined;
  if (!request.includes(JSON.stringify(OPENING.source))) return undefined;
  starter ??= download(starterAddress).catch(() => undefined);
  return starter;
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

async function compile(): Promise<WebAssembly.Module> {
  if (isOfflineCopy()) return WebAssembly.compile(embedded("embedded-engine"));
  const module = await download(engineAddress);
  hasEngine = true;
  return module;
}

async function download(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  // Streaming needs the right media type, which some hosts do not send.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

function embedded(id: string) {
  return fromBase64(document.getElementById(id)?.textContent ?? "");
}
