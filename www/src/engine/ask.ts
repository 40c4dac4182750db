import { type Engine, wholeEngine } from "./assets.ts";
import { Lane, type Watch } from "./lane.ts";
import { OPENING_QUESTIONS } from "./opening.ts";
import type { Kind, QuestionOf, Refusal, ReplyTo } from "./types.ts";
import { unpackFormulas } from "./unpack.ts";

const reading = new Lane();
const searching = new Lane();
const other = new Lane();

/** Asks the engine. Rejects if the engine crashes, cannot be loaded or is stopped. */
export async function ask<K extends Kind>(
  question: QuestionOf<K>,
  watch: Watch = {},
): Promise<ReplyTo<K>> {
  const start = performance.now();
  const isOpening = OPENING_QUESTIONS.includes(question.kind);
  const lane = laneFor(question.kind);
  const reply = JSON.parse(await lane.send(serialise(question), isOpening, watch));
  unpackFormulas(reply);
  performance.clearMeasures(question.kind);
  performance.measure(question.kind, { start });
  return reply;
}

/** Fetches the rest of the engine unasked. A question that needs it tries again, and reports a failure. */
export function prepareEngine() {
  const prepare = (engine: Engine) => {
    for (const lane of [reading, searching, other]) lane.prepare(engine);
  };
  wholeEngine().then(prepare, () => {});
}

export function isRefusal(reply: { kind: string }): reply is Refusal {
  return reply.kind === "refused" || reply.kind === "badPart";
}

/** Whether questions of this kind only read or write text, and so are always quick. */
export function isQuick(kind: Kind): boolean {
  return ["read", "survey", "format", "decode", "compress"].includes(kind);
}

/** Live errors, links and a student's own invariant never wait behind a search. */
function laneFor(kind: Kind): Lane {
  if (isQuick(kind)) return reading;
  return ["verify", "terminate", "hint"].includes(kind) ? searching : other;
}

/** Half of a surrogate pair, which an editor can hold, is not text to the engine. */
function serialise({ kind, ...fields }: { kind: Kind }): string {
  return JSON.stringify({ [kind]: fields }, (_, value) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
}
