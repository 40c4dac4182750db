import { ask, isRefusal } from "../engine/ask.ts";
import { exampleNamed, exampleWith, OPENING } from "./gallery.ts";
import { type ProgramField, readLink, writeLink } from "./link.ts";
import { MOST_BYTES } from "./packing.ts";
import type { State } from "./state.ts";

let lastPacked: { source: string; field: ProgramField } | undefined;
let timer: number | undefined;
let queue = Promise.resolve();
/** Counts the user's own moves through the history. A write from before one must not land after it. */
let moves = 0;

/** The whole address that opens the page in this state. */
export async function linkTo(state: State): Promise<string> {
  return new URL(writeLink(state, await programField(state)), location.href).href;
}

/** The state that the address holds. Throws a `BadLink` if it holds none. */
export function readAddress(): State {
  clearTimeout(timer);
  moves++;
  return location.hash ? readLink(location.hash, exampleNamed) : OPENING;
}

/** Browsers record even a replaced address in their history, so it is written only after a pause. */
export function replaceAddress(state: State, pause: number) {
  clearTimeout(timer);
  timer = window.setTimeout(() => write(state, "replaceState"), pause);
}

/** Adds an entry to the history, so that Back returns to exactly what was left. */
export function pushAddress(left: State, opened: State) {
  clearTimeout(timer);
  write(left, "replaceState");
  write(opened, "pushState");
}

function write(state: State, how: "replaceState" | "pushState") {
  const asked = moves;
  queue = queue
    .then(() => linkTo(state))
    .then((link) => {
      if (asked === moves && link !== location.href) history[how](null, "", link);
    })
    // The draft still holds the text, and Share says why there is no link.
    .catch(() => {});
}

async function programField({ source, language }: State): Promise<ProgramField> {
  const example = exampleWith(source);
  if (example?.state.language === language) return ["example", example.name];
  if (lastPacked?.source === source) return lastPacked.field;
  const fits = new TextEncoder().encode(source).length <= MOST_BYTES;
  const reply = fits && (await ask({ kind: "compress", text: source }));
  if (!reply || isRefusal(reply)) throw new Error("A link holds at most 256 KiB of program.");
  lastPacked = { source, field: ["program", reply.text] };
  return lastPacked.field;
}
