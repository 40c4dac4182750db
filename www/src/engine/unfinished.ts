import { storage } from "../browser/storage.ts";

const KEY = "loopstill.unfinished";
const SUSPICIOUS_MS = 1000;

/** The program that was still running when the page last closed. It may be why the page closed. */
let suspect = storage.get(KEY);

export function isSuspect(source: string): boolean {
  return source === suspect;
}

export function clearSuspicion() {
  suspect = null;
  storage.remove(KEY);
}

/** Leaves a mark while long work goes on, so that a reload does not start it again unasked. */
export function markedWhileLong<T>(source: string, work: Promise<T>): Promise<T> {
  const timer = setTimeout(() => storage.set(KEY, source), SUSPICIOUS_MS);
  return work.finally(() => {
    clearTimeout(timer);
    if (storage.get(KEY) === source) storage.remove(KEY);
  });
}
