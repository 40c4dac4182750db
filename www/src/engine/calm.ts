/** Spares the page redraws that nobody would see, and that would hold up the answer behind them. */

/** How long an answer waits for those that were asked for with it. */
const TOGETHER_MS = 30;
/** Work that ends sooner shows no stages. */
const QUIET_MS = 120;

const awaited = new Set<Promise<unknown>>();

/** The same outcome, at one moment with the others that are about to come. */
export function together<T>(work: Promise<T>): Promise<T> {
  const ended: Promise<unknown> = Promise.allSettled([work]).then(() => awaited.delete(ended));
  awaited.add(ended);
  const limit = () => new Promise((passed) => setTimeout(passed, TOGETHER_MS));
  return work.finally(() => Promise.race([Promise.all(awaited), limit()]));
}

/** Runs the work, and shows its stages once it has gone on for a while. */
export function withStages<T>(
  show: (stage: string) => void,
  work: (onStage: (stage: string) => void) => Promise<T>,
): Promise<T> {
  let latest = "";
  let isLong = false;
  const timer = setTimeout(() => {
    isLong = true;
    if (latest) show(latest);
  }, QUIET_MS);
  const onStage = (stage: string) => {
    latest = stage;
    if (isLong) show(stage);
  };
  return work(onStage).finally(() => clearTimeout(timer));
}
