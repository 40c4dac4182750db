import { Message } from "../controls/message.tsx";
import type { Diagnostic, Severity } from "../engine/types.ts";
import { LANGUAGE } from "../state/languages.ts";
import { type State, spliced, type Update } from "../state/state.ts";

const SEVERITIES: Record<Severity, string> = { error: "Error", warning: "Warning", note: "Note" };

interface Props {
  diagnostics: Diagnostic[];
  state: State;
  update: Update;
  onShow(diagnostic: Diagnostic): void;
}

/** What the engine says of the text, each with its remedy one click away. */
export function Diagnostics({ diagnostics, state, update, onShow }: Props) {
  const remedy = (each: Diagnostic) => {
    const { language, fix } = each;
    if (language && language !== state.language) {
      return (
        <button type="button" onClick={() => update({ language, languageFrom: "user" })}>
          Read as {LANGUAGE[language].name}
        </button>
      );
    }
    if (fix === null) return null;
    return (
      <button type="button" onClick={() => update({ source: spliced(state.source, each, fix) })}>
        {fix.trim() ? ["Fix: ", <code key="fix">{fix.trim()}</code>] : "Fix: remove it"}
      </button>
    );
  };
  return (
    <ul class="diagnostics" aria-label="Errors and warnings" aria-live="polite">
      {diagnostics.map((each, index) => (
        <li key={index} data-severity={each.severity}>
          <button type="button" class="link" onClick={() => onShow(each)}>
            {SEVERITIES[each.severity]}, line {each.line}
          </button>{" "}
          <Message text={each.message} /> {remedy(each)}
        </li>
      ))}
    </ul>
  );
}
