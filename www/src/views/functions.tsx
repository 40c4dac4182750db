import { resultOf } from "../controls/badge.tsx";
import { Choice } from "../controls/choice.tsx";
import { Icon } from "../controls/icon.tsx";
import { useAnswer } from "../engine/use-answer.ts";
import { UNWORKED } from "../state/session.ts";
import { optionsOf, type State, type Update } from "../state/state.ts";

interface Props {
  state: State;
  update: Update;
  names: string[];
  shown: string;
  /** Whether the function on show has had its own answer, which comes first. */
  isDue: boolean;
}

/** The file's functions, each with its verdict, of which one is on show. */
export function Functions({ state, update, names, shown, isDue }: Props) {
  const options = { ...optionsOf(state), function: undefined };
  const judged = useAnswer<"verdicts">(
    isDue ? { kind: "verdicts", source: state.source, options } : null,
  );
  const verdicts = judged.fresh && !state.guess ? judged.reply?.functions : undefined;
  const label = (name: string) => {
    const verdict = verdicts?.find((each) => each.name === name)?.verdict;
    const [tone, word] = verdict ? resultOf(verdict) : [];
    return (
      <>
        <span class={`badge ${tone ?? ""}`} title={word} aria-hidden="true">
          {tone && <Icon name={tone} />}
        </span>
        <code>{name}</code>
        {word && <span class="unseen">: {word}</span>}
      </>
    );
  };
  return (
    <div class="functions" aria-busy={judged.status === "working"}>
      <Choice
        label="Function"
        look="chips"
        options={names.map((name) => [name, label(name)])}
        chosen={shown}
        onChoose={(name) => name === shown || update({ ...UNWORKED, function: name, step: null })}
      />
    </div>
  );
}
