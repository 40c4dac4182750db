import engineAddress from "../../../wasm/pkg/loopstill_bg.wasm?url";
import { fromBase64 } from "../browser/base64.ts";

/**
 * The engine's files are named by their contents, so an old page never meets a new engine:
 * it finds its own or none.
 */
export class Unavailable extends Error {}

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
  const response = await fetch(engineAddress);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  // Streaming needs the right media type, which some hosts do not send.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

function embedded(id: string) {
  return fromBase64(document.getElementById(id)?.textContent ?? "");
}
