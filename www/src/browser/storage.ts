/** What the browser would not store. It lasts until the page closes. */
const unsaved = new Map<string, string>();
const crowdedOut = new Set<string>();

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Local storage that still works, for this visit, when it is blocked or full. */
export const storage = {
  get(key: string): string | null {
    return unsaved.get(key) ?? attempt(() => localStorage.getItem(key)) ?? null;
  },

  set(key: string, value: string) {
    try {
      localStorage.setItem(key, value);
      unsaved.delete(key);
      crowdedOut.delete(key);
    } catch (error) {
      unsaved.set(key, value);
      if (error instanceof DOMException && error.name === "QuotaExceededError") crowdedOut.add(key);
    }
  },

  /** Whether there was no room for this key's latest value. */
  isCrowdedOut(key: string): boolean {
    return crowdedOut.has(key);
  },

  remove(key: string) {
    unsaved.delete(key);
    crowdedOut.delete(key);
    attempt(() => localStorage.removeItem(key));
    // The room that this makes goes to what had none.
    for (const waiting of crowdedOut) this.set(waiting, unsaved.get(waiting) ?? "");
  },

  keys(): string[] {
    return [...new Set([...unsaved.keys(), ...(attempt(() => Object.keys(localStorage)) ?? [])])];
  },
};
