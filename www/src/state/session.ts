import { pushAddress, readAddress, replaceAddress } from "./address.ts";
import {
  type Draft,
  declineDraft,
  draftToOffer,
  isSameWriting,
  listDrafts,
  saveDraft,
} from "./drafts.ts";
import { OPENING } from "./gallery.ts";
import { TEXTS } from "./link.ts";
import { BadLink } from "./packing.ts";
import type { State } from "./state.ts";

const PAUSE_AFTER_TYPING_MS = 500;
const PAUSE_AFTER_CLICK_MS = 120;
const TYPED = ["source", "invariants", "inputs", ...TEXTS];

/** The page's state, kept in step with the address, the history and the drafts. */
export class Session {
  state = OPENING;
  /** Something went wrong, and the user should know. */
  problem: string | undefined;
  /** Earlier work that is not on show. */
  offer: Draft | undefined;
  private draftKey: string | undefined;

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
    this.state = { ...before, ...change };
    if (!isSameWriting(before, this.state)) {
      this.draftKey = saveDraft(this.draftKey, before, this.state);
    }
    const isTyped = TYPED.some((key) => key in change);
    replaceAddress(this.state, isTyped ? PAUSE_AFTER_TYPING_MS : PAUSE_AFTER_CLICK_MS);
    this.onChange();
  };

  /** Turns to another piece of work. Back returns to this one. */
  open = (opened: State) => {
    const { present, guess, embed } = this.state;
    const state = { ...opened, present, guess, embed };
    pushAddress(this.state, state);
    this.show(state);
    this.onChange();
  };

  restore = ({ source, invariants }: Draft) => {
    this.open({ ...OPENING, source, invariants, view: invariants.length > 0 ? "try" : "steps" });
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
    this.offer = draftToOffer(state);
    this.draftKey = listDrafts().find((draft) => isSameWriting(draft, state))?.key;
  }
}
