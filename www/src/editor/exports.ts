import { summary } from "../controls/message.tsx";
import { ask, isRefusal } from "../engine/ask.ts";
import type { QuestionOf } from "../engine/types.ts";
import { LANGUAGE } from "../state/languages.ts";
import { optionsOf, type State } from "../state/state.ts";
import { fileStem } from "./files.ts";

export type Order = Pick<QuestionOf<"export">, "format" | "part">;

export const FORMATS: Record<Order["format"], { name: string; ending: string }> = {
  latex: { name: "LaTeX", ending: ".tex" },
  markdown: { name: "Markdown", ending: ".md" },
  annotated: { name: "Annotated program", ending: "-annotated" },
  smt2: { name: "SMT-LIB", ending: ".smt2" },
  chc: { name: "Horn clauses", ending: "-horn.smt2" },
};

export function nameOfExport({ source, language }: State, { format, part }: Order): string {
  const ending = FORMATS[format].ending + (format === "annotated" ? LANGUAGE[language].ending : "");
  return `${fileStem(source)}${part === "all" ? "" : `-${part}`}${ending}`;
}

/** Rejects with the engine's reason if there is nothing to write. */
export async function exported(state: State, order: Order): Promise<string> {
  // What is exported from the Termination view answers that question too.
  const options = { ...optionsOf(state), total: state.view === "ends" };
  const reply = await ask({ kind: "export", source: state.source, options, ...order });
  if (isRefusal(reply)) throw new Error(summary(reply.diagnostics));
  return reply.text;
}
