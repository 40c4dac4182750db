import type { Fragment, Question, Reply } from "../../../wasm/playground.d.ts";

export type * from "../../../wasm/playground.d.ts";

export type Kind = Question["kind"];
export type QuestionOf<K extends Kind> = Extract<Question, { kind: K }> & { kind: K };
export type ReplyOf<K extends Reply["kind"]> = Extract<Reply, { kind: K }>;
/** What may come back for a question of this kind. */
export type ReplyTo<K extends Kind> = Extract<Reply, { kind: K }> | Refusal;
export type Refusal = ReplyOf<"refused" | "badPart">;

/** A sentence with formulas in it. */
export type Text = Fragment[];

/** A place in a formula's tree: which child to take at each level. */
export type Path = number[];

export type ToWorker = { module: WebAssembly.Module; request: string };
export type FromWorker = { stage: string } | { reply: string } | { crash: string };
