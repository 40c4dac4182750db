import { storage } from "../browser/storage.ts";
import type { Language } from "../engine/types.ts";
import { pushAddress, readAddress, replaceAddress } from "./address.ts";
import {
  type Draft,
  declineDraft,
  draftToOffer,
  isSameWriting,
  listDrafts,
  saveDraft,
  writingOf,
} from "./drafts.ts";
import { OPENING } from "./gallery.ts";
import { TEXTS } from "./link.ts";
import { BadLink } from "./packing.ts";
import { keptEnds, type State } from "./state.ts";

const PAUSE_AFTER_TYPING_MS = 500;
const PAUSE_AFTER_CLICK_MS = 120;
const TYPED = ["source", "invariants", "variants", "inputs", ...TEXTS];
/** An edit that takes away fewer characters than this is never the start of other work. */
const FEWEST_REPLACED = 12;

/** What belongs to one function of one program, and means nothing in another. */
export const UNWORKED = { function: "", invariants: [], variants: [], inputs: [], choices: "" };

/** The page's state, kept in step with the address, the history and the drafts. */
export class Session {
  state = OPENING;
  /** Something went wrong, and the user should know. */
  problem: string | undefined;
  /** Earlier work that is not on show. */
  offer: Draft | undefined;
  private draftKey: string | undefined;
  /** The language that the engine last took this piece of work for. */
  private detected: Language | undefined;

  constructor(private readonly onChange: () => void) {
    this.followAddress();
    // This comes at once, where "hashchange" would leave time to overwrite the new address.
    addEventListener("popstate", () => {
      this.followAddress();
      onChange();
    });
  }

  /** Changes the present piece of work. */
  update = (change: Partial<State>) => {
    const before = this.state;
    // Only a link leads onto the first route, and an edit leaves it.
    this.state = { ...before, ...("source" in change && { route: 2 }), ...change };
    if (!isSameWriting(before, this.state) && this.state.source.trim()) {
      this.draftKey = saveDraft(this.draftKey, before, this.state);
    }
    const isTyped = TYPED.some((key) => key in change);
    replaceAddress(this.state, isTyped ? PAUSE_AFTER_TYPING_MS : PAUSE_AFTER_CLICK_MS);
    this.onChange();
  };

  /** Takes what the user has typed or pasted. */
  edit = (source: string) => {
    const { state } = this;
    if (!state.source.trim() || replaces(state.source, source)) return this.startAfresh(source);
    // A text that came as one language and looks like another stays in the first.
    const follows = state.languageFrom === "origin" && this.detected === state.language;
    this.update({ source, languageFrom: follows ? "text" : state.languageFrom });
  };

  /** Takes the engine's word on which language the text looks like. */
  noteDetected = (language: Language) => {
    this.detected = language;
    const { state } = this;
    if (state.languageFrom === "text" && state.language !== language) this.update({ language });
  };

  /** Whether the browser has no room for the present work. */
  get isStorageFull(): boolean {
    return this.draftKey !== undefined && storage.isCrowdedOut(this.draftKey);
  }

  /** Turns to another piece of work. Back returns to this one. */
  open = (opened: State) => {
    const { present, guess, embed } = this.state;
    const state = { ...opened, present, guess, embed };
    pushAddress(this.state, state);
    this.show(state);
    this.onChange();
  };

  restore = (draft: Draft) => {
    const view = draft.invariants.length + draft.variants.length > 0 ? "try" : "steps";
    this.open({ ...OPENING, ...writingOf(draft), view });
    this.offer = undefined;
  };

  decline = () => {
    if (this.offer) declineDraft(this.offer);
    this.offer = undefined;
    this.onChange();
  };

  report = (problem: string | undefined) => {
    this.problem = problem;
    this.onChange();
  };

  /** Leaves the draft as it is, and gives the new text its own. Undoing finds the old one again. */
  private startAfresh(source: string) {
    const drafts = listDrafts();
    const left = drafts.find((draft) => draft.key === this.draftKey);
    // A language that was chosen for an empty page was meant for what comes next.
    const isChosen = this.state.languageFrom === "user" && !this.state.source.trim();
    const known = isChosen ? undefined : drafts.find((draft) => draft.source === source);
    this.offer = known && known.key === this.offer?.key ? undefined : (left ?? this.offer);
    this.draftKey = known?.key;
    this.detected = undefined;
    this.state = { ...this.state, step: null };
    if (known) {
      this.state = { ...this.state, ...UNWORKED, ...writingOf(known) };
      this.update({ source, languageFrom: "origin" });
    } else this.update({ ...UNWORKED, source, languageFrom: isChosen ? "user" : "text" });
  }

  /** A bad link changes nothing: the text stays, and so does the link, to be looked at. */
  private followAddress() {
    try {
      this.show(readAddress());
    } catch (error) {
      if (!(error instanceof BadLink)) throw error;
      this.problem = error.message;
      this.offer = draftToOffer(this.state);
    }
  }

  private show(state: State) {
    this.state = state;
    this.problem = undefined;
    this.detected = undefined;
    this.offer = draftToOffer(state);
    this.draftKey = listDrafts().find((draft) => isSameWriting(draft, state))?.key;
  }
}

/** Whether one edit has taken away most of a text, as pasting over it does. */
export function replaces(old: string, text: string): boolean {
  const [start, end] = keptEnds(old, text);
  return old.length - start - end >= Math.max(FEWEST_REPLACED, old.length / 2);
}
