import { useState } from "preact/hooks";
import { download } from "../controls/download.ts";
import { Message, summary } from "../controls/message.tsx";
import { fileStem } from "../editor/files.ts";
import { ask, isRefusal } from "../engine/ask.ts";
import type { QuestionOf } from "../engine/types.ts";
import { optionsOf } from "../state/state.ts";
import type { PanelProps } from "./panel.ts";

type Order = Pick<QuestionOf<"export">, "format" | "part">;

const FORMATS: Record<Order["format"], { name: string; ending: string }> = {
  latex: { name: "LaTeX", ending: ".tex" },
  markdown: { name: "Markdown", ending: ".md" },
  annotated: { name: "Annotated program", ending: "-annotated.imp" },
  smt2: { name: "SMT-LIB", ending: ".smt2" },
  chc: { name: "Horn clauses", ending: "-horn.smt2" },
};

const GROUPS: { title: string; part: Order["part"]; formats: Order["format"][] }[] = [
  { title: "The derivation and its proof", part: "all", formats: ["latex", "markdown"] },
  { title: "The proof outline alone", part: "outline", formats: ["latex", "markdown"] },
  { title: "For other tools", part: "all", formats: ["annotated", "smt2", "chc"] },
];

export function Export({ session: { state } }: PanelProps) {
  const [message, setMessage] = useState("");
  const save = async ({ format, part }: Order) => {
    const { source } = state;
    const name = `${fileStem(source)}${part === "all" ? "" : `-${part}`}${FORMATS[format].ending}`;
    setMessage(`Writing ${name}…`);
    try {
      const reply = await ask({ kind: "export", source, options: optionsOf(state), format, part });
      if (isRefusal(reply)) throw new Error(summary(reply.diagnostics));
      download(name, reply.text);
      setMessage(`Saved ${name}.`);
    } catch (error) {
      setMessage(`Nothing was saved. ${(error as Error).message}`);
    }
  };
  return (
    <>
      {GROUPS.map(({ title, part, formats }) => (
        <fieldset key={title} class="buttons">
          <legend>{title}</legend>
          {formats.map((format) => (
            <button type="button" key={format} onClick={() => save({ format, part })}>
              {FORMATS[format].name}
            </button>
          ))}
        </fieldset>
      ))}
      <fieldset class="buttons">
        <legend>On paper</legend>
        <button type="button" onClick={() => print()}>
          Print a hand-out
        </button>
      </fieldset>
      <p class="muted">Each tree and chart has its own “Save as SVG”.</p>
      <p role="status">
        <Message text={message} />
      </p>
    </>
  );
}
