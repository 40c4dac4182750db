import { useState } from "preact/hooks";
import { download } from "../controls/download.ts";
import { Message } from "../controls/message.tsx";
import { exported, FORMATS, nameOfExport, type Order } from "../editor/exports.ts";
import type { PanelProps } from "./panel.ts";

const GROUPS: { title: string; part: Order["part"]; formats: Order["format"][] }[] = [
  { title: "The derivation and its proof", part: "all", formats: ["latex", "markdown"] },
  { title: "The proof outline alone", part: "outline", formats: ["latex", "markdown"] },
  { title: "For other tools", part: "all", formats: ["annotated", "smt2", "chc"] },
];

export function Export({ session: { state } }: PanelProps) {
  const [message, setMessage] = useState("");
  const save = async ({ format, part }: Order) => {
    const name = nameOfExport(state, { format, part });
    setMessage(`Writing ${name}…`);
    try {
      download(name, await exported(state, { format, part }));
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
      <p class="muted">Each drawing has its own “Save as SVG”.</p>
      <p role="status">
        <Message text={message} />
      </p>
    </>
  );
}
