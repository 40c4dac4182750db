/** Format 1 of drafts, as docs/playground.md describes it. */

import { storage } from "../browser/storage.ts";
import { type Entries, LANGUAGES, type State } from "./state.ts";

const PREFIX = "loopstill.draft.";
const DECLINED = "loopstill.declined";
const MOST_DRAFTS = 50;
/** What a draft means by leaving a field out. Released drafts rely on these values. */
const UNSTATED = { language: "imp", function: "", variants: [] };

export type Writing = Pick<State, "source" | "language" | "function" | "invariants" | "variants">;

export interface Draft extends Writing {
  key: string;
  /** Milliseconds since 1970. */
  saved: number;
}

/** Newest first. Whatever is not a draft of this format is left alone. */
export function listDrafts(): Draft[] {
  const keys = storage.keys().filter((key) => key.startsWith(PREFIX));
  return keys.flatMap((key) => readDraft(key) ?? []).sort((one, other) => other.saved - one.saved);
}

/** Saves an edit and returns its key. A draft that another tab has changed is left as it is. */
export function saveDraft(key: string | undefined, before: Writing, after: Writing): string {
  const saved = key === undefined ? undefined : readDraft(key);
  const target = saved && isSameWriting(saved, before) ? saved.key : newKey();
  storage.set(target, JSON.stringify({ format: 1, saved: Date.now(), ...writingOf(after) }));
  return target;
}

export function deleteDraft(draft: Draft) {
  storage.remove(draft.key);
}

/** The latest work, unless it is on show already or the user has declined it. */
export function draftToOffer(shown: Writing): Draft | undefined {
  const [latest] = listDrafts();
  if (!latest || isSameWriting(latest, shown)) return undefined;
  return storage.get(DECLINED) === String(latest.saved) ? undefined : latest;
}

export function declineDraft(draft: Draft) {
  storage.set(DECLINED, String(draft.saved));
}

export function isSameWriting(one: Writing, other: Writing): boolean {
  const details = (each: Writing) => JSON.stringify({ ...writingOf(each), source: "" });
  return one.source === other.source && details(one) === details(other);
}

export function writingOf(whole: Writing): Writing {
  const { source, language, invariants, variants } = whole;
  return { source, language, function: whole.function, invariants, variants };
}

/** The oldest drafts make room for a new one. */
function newKey(): string {
  for (const old of listDrafts().slice(MOST_DRAFTS - 1)) storage.remove(old.key);
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

function readDraft(key: string): Draft | undefined {
  try {
    const draft = { ...UNSTATED, ...JSON.parse(storage.get(key) ?? "") };
    const { format, saved, source, language, invariants, variants } = draft;
    const isWhole =
      typeof saved === "number" &&
      [source, draft.function].every((text) => typeof text === "string") &&
      [invariants, variants].every(isEntries) &&
      LANGUAGES.includes(language);
    if (format === 1 && isWhole) return { key, saved, ...writingOf(draft) };
  } catch {
    // Text that is not JSON is no draft.
  }
  return undefined;
}

function isEntries(value: unknown): value is Entries {
  const isPair = (pair: unknown) =>
    Array.isArray(pair) && pair.length === 2 && pair.every((part) => typeof part === "string");
  return Array.isArray(value) && value.every(isPair);
}
