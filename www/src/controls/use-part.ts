import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { prepareEngine } from "../engine/ask.ts";

/** Code that the first step does not need, and that is fetched apart from the page. */
export interface Part<T> {
  /** Absent until it has arrived. */
  code: T | undefined;
  hasFailed: boolean;
}

/** Fetches a part once it is wanted. A browser keeps a failed import, so only a reload tries again. */
export function usePart<T>(load: () => Promise<T>, isWanted: boolean): Part<T> {
  const [part, setPart] = useState<Part<T>>({ code: undefined, hasFailed: false });
  useLayoutEffect(() => {
    if (!isWanted || part.code || part.hasFailed) return;
    load().then(
      (code) => setPart({ code, hasFailed: false }),
      () => setPart({ code: undefined, hasFailed: true }),
    );
  }, [isWanted]);
  return part;
}

/** If the first answer takes longer than this, the parts no longer wait for it. */
const PATIENCE_MS = 4000;

/** Whether it is time to fetch every part: the first answer has been drawn, or is overdue. */
export function usePartsDue(isAnswered: boolean): boolean {
  const [isDue, setDue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setDue(true), isAnswered ? 0 : PATIENCE_MS);
    return () => clearTimeout(timer);
  }, [isDue || isAnswered]);
  useEffect(() => {
    if (isDue) prepareEngine();
  }, [isDue]);
  return isDue;
}
