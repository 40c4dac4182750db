import type { Input, ReplyOf } from "../engine/types.ts";
import { Name } from "../math/formula.tsx";
import { type Entries, lookUp, type State, type Update, withEntry } from "../state/state.ts";

type Reading = ReplyOf<"read"> | undefined;

/** What an emptied field stands for. */
const LEAST: Record<Input["kind"], string> = {
  natural: "0",
  integer: "0",
  truth: "False",
  array: "[]",
};

interface Props {
  state: State;
  update: Update;
  reading: Reading;
  /** The values of the latest run, with those that the engine chose. */
  used: Entries | undefined;
}

/** A field for each input of a run. */
export function Inputs({ state, update, reading, used = [] }: Props) {
  return (
    <div class="inputs">
      {reading?.inputs.map(({ name, kind }) => {
        const value = lookUp(state.inputs, name) ?? lookUp(used, name) ?? "";
        const set = (text: string) => update({ inputs: withEntry(state.inputs, name, text) });
        const label = `Value of ${name}`;
        return (
          <span key={name}>
            <Name name={name} /> =
            {kind === "truth" ? (
              <select
                aria-label={label}
                value={value}
                onChange={(event) => set(event.currentTarget.value)}
              >
                <option>False</option>
                <option>True</option>
              </select>
            ) : (
              <input
                class={kind}
                // A phone's keypad for numbers has no minus sign.
                inputMode={kind === "natural" ? "numeric" : "text"}
                aria-label={label}
                value={value}
                onInput={(event) => set(event.currentTarget.value)}
              />
            )}
          </span>
        );
      })}
      {reading?.locals && (
        <label>
          {state.language === "imp" ? "Locals, in order of entry" : "Free choices, in order"}
          <input
            placeholder="0, 0"
            value={state.choices}
            onInput={(event) => update({ choices: event.currentTarget.value })}
          />
        </label>
      )}
    </div>
  );
}

/** The inputs that the user has set. An array may be typed without its brackets or its commas. */
export function givenInputs(state: State, reading: Reading): Entries {
  return (reading?.inputs ?? []).flatMap(({ name, kind }): Entries => {
    const text = lookUp(state.inputs, name)?.trim().replaceAll("−", "-");
    if (text === undefined) return [];
    const isArray = kind === "array" && !text.includes(":");
    return [
      [name, isArray ? `[${text.match(/[^\s,[\]{}]+/g)?.join(", ") ?? ""}]` : text || LEAST[kind]],
    ];
  });
}

export function choicesOf({ choices }: State): string[] {
  return choices.match(/\[[^\]]*\]|[^\s,]+/g) ?? [];
}
