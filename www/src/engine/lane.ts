import { type Engine, engineAtHand, startWorker, Unavailable, wholeEngine } from "./assets.ts";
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
  private module: WebAssembly.Module | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  send(request: string, isOpening: boolean, watch: Watch): Promise<string> {
    // A wait for the rest of the engine must not hold up the questions behind it.
    const inTurn = (engine: Engine) => {
      const reply = this.queue.then(() => this.run({ module: engine.module, request }, watch));
      this.queue = reply.catch(() => {});
      return reply;
    };
    const attempt = (engine: Engine): Promise<string> =>
      inTurn(engine).catch((error) => {
        if (engine.isWhole || watch.signal?.aborted || error instanceof Unavailable) throw error;
        return wholeEngine().then(attempt);
      });
    this.worker ??= this.start();
    return (isOpening ? engineAtHand() : wholeEngine()).then(attempt);
  }

  /** Starts a worker for the whole engine now, since later there may be no network for its script. */
  prepare({ module }: Engine) {
    this.queue = this.queue.then(() => this.workerFor(module));
  }

  /** A worker keeps the first engine that it is given. */
  private workerFor(module: WebAssembly.Module): Worker {
    if (this.worker && this.module && this.module !== module) this.discard(this.worker);
    this.module = module;
    this.worker ??= this.start();
    return this.worker;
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
    this.module = undefined;
  }

  private async run(message: ToWorker, { signal, onStage }: Watch): Promise<string> {
    signal?.throwIfAborted();
    const worker = this.workerFor(message.module);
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
