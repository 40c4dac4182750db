import { engineModule, starterFor, startWorker, Unavailable } from "./assets.ts";
import type { FromWorker, ToWorker } from "./types.ts";

/** Cancelled work gets this long to end by itself, which is cheaper than a new worker. */
const GRACE_MS = 60;

export interface Watch {
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
}

/** One worker, which takes requests in turn and is replaced when it is stopped or crashes. */
export class Lane {
  private worker: Worker | undefined;
  /** A worker keeps the first module that it is given. */
  private loaded: WebAssembly.Module | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  send(request: string, watch: Watch): Promise<string> {
    const reply = this.queue.then(async () => {
      this.worker ??= this.start();
      const early = await this.tryStarter(request, watch);
      return early ?? this.run({ module: await engineModule(), request }, watch);
    });
    this.queue = reply.catch(() => {});
    return reply;
  }

  /** Whatever goes wrong here is left for the whole engine to meet and report. */
  private async tryStarter(request: string, watch: Watch): Promise<string | undefined> {
    const module = await starterFor(request);
    if (!module) return undefined;
    const reply = await this.run({ module, request }, watch).catch(() => undefined);
    // The rest downloads while the reader looks at the first step.
    engineModule().catch(() => {});
    return reply;
  }

  /** The worker's script loads while the engine compiles. */
  private start(): Worker {
    const worker = startWorker();
    worker.onerror = () => this.discard(worker);
    return worker;
  }

  private discard(worker: Worker) {
    worker.terminate();
    if (this.worker !== worker) return;
    this.worker = undefined;
    this.loaded = undefined;
  }

  private async run(message: ToWorker, { signal, onStage }: Watch): Promise<string> {
    signal?.throwIfAborted();
    if (this.worker && this.loaded && this.loaded !== message.module) this.discard(this.worker);
    this.loaded = message.module;
    this.worker ??= this.start();
    const worker = this.worker;
    let timer: number | undefined;
    const ended = new AbortController();
    return new Promise<string>((resolve, reject) => {
      const fail = (error: unknown) => {
        this.discard(worker);
        reject(error);
      };
      const cancel = () => {
        timer = window.setTimeout(() => fail(signal?.reason), GRACE_MS);
      };
      signal?.addEventListener("abort", cancel, { signal: ended.signal });
      worker.onerror = (event) =>
        fail(event.message ? new Error(event.message) : new Unavailable("no worker script"));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("stage" in data) onStage?.(data.stage);
        else if ("reply" in data) resolve(data.reply);
        else fail(new Error(data.crash));
      };
      worker.postMessage(message);
    }).finally(() => {
      ended.abort();
      clearTimeout(timer);
    });
  }
}
