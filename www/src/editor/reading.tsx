import { Message } from "../controls/message.tsx";
import { LANGUAGE } from "../state/languages.ts";
import { LANGUAGES, type State, type Update } from "../state/state.ts";

interface Props {
  state: State;
  update: Update;
  /** What the engine took the text for, in one line. */
  reading: string | undefined;
}

/** The language that the program is read in, which the user may change. */
export function Reading({ state, update, reading }: Props) {
  const isDetected = state.languageFrom === "text";
  const choose = (value: string) => {
    const language = LANGUAGES.find((each) => each === value);
    update(language ? { language, languageFrom: "user" } : { languageFrom: "text" });
  };
  const detects = isDetected && state.source.trim();
  return (
    <p class="reading">
      <select
        class="tool"
        aria-label="Language"
        value={isDetected ? "" : state.language}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        <option value="">
          {detects ? `${LANGUAGE[state.language].name} (detected)` : "Detect the language"}
        </option>
        {LANGUAGES.map((each) => (
          <option key={each} value={each}>
            {LANGUAGE[each].name}
          </option>
        ))}
      </select>{" "}
      {reading && (
        <span>
          <span class="unseen">Read as </span>
          <Message text={reading} />
        </span>
      )}
    </p>
  );
}
