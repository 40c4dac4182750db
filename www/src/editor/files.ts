import { download } from "../controls/download.ts";
import { summary } from "../controls/message.tsx";
import { ask, isRefusal } from "../engine/ask.ts";
import { exampleWith, OPENING } from "../state/gallery.ts";
import { LANGUAGE } from "../state/languages.ts";
import { MOST_BYTES } from "../state/packing.ts";
import type { Session } from "../state/session.ts";
import { type State, withPlainLineEndings } from "../state/state.ts";

/** In UTF-16 the longest program takes twice the bytes, after a byte-order mark. */
const LARGEST_FILE = 2 * MOST_BYTES + 2;

export async function openFile(session: Session, file: File) {
  try {
    if (file.size > LARGEST_FILE) throw new Error("A program may have at most 256 KiB.");
    const bytes = [...new Uint8Array(await file.arrayBuffer())];
    const reply = await ask({ kind: "decode", name: file.name, bytes });
    if (isRefusal(reply)) throw new Error(summary(reply.diagnostics));
    const { method, limit } = session.state;
    const source = withPlainLineEndings(reply.text);
    session.open({ ...OPENING, method, limit, source, language: reply.language });
  } catch (error) {
    session.report(`${file.name} was not opened. ${(error as Error).message}`);
  }
}

export function saveFile({ source, language }: State) {
  download(fileStem(source) + LANGUAGE[language].ending, source);
}

export function fileStem(source: string): string {
  return exampleWith(source)?.name ?? "program";
}
