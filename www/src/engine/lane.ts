import { engineModule, startWorker, Unavailable } from "./assets.ts";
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
  private queue: Promise<unknown> = Promise.resolve();

  send(request: string, watch: Watch): Promise<string> {
    const reply = this.queue.then(async () => {
      this.worker ??= this.start();
      return this.run({ module: await engineModule(), request }, watch);
    });
    this.queue = reply.catch(() => {});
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
    if (this.worker === worker) this.worker = undefined;
  }

  private async run(message: ToWorker, { signal, onStage }: Watch): Promise<string> {
    signal?.throwIfAborted();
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
