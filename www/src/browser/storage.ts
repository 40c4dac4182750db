/** What the browser would not store. It lasts until the page closes. */
const unsaved = new Map<string, string>();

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
    unsaved.set(key, value);
    attempt(() => {
      localStorage.setItem(key, value);
      unsaved.delete(key);
    });
  },

  remove(key: string) {
    unsaved.delete(key);
    attempt(() => localStorage.removeItem(key));
  },

  keys(): string[] {
    return [...new Set([...unsaved.keys(), ...(attempt(() => Object.keys(localStorage)) ?? [])])];
  },
};
