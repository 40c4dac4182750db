import { useState } from "preact/hooks";
import { MOST_ROUNDS, type Update } from "../state/state.ts";

export function LimitField({ limit, update }: { limit: number; update: Update }) {
  const [typed, setTyped] = useState<string>();
  const onInput = (input: HTMLInputElement) => {
    setTyped(input.value);
    if (input.checkValidity()) update({ limit: input.valueAsNumber });
  };
  return (
    <label class="limit tool">
      Iteration limit
      <input
        type="number"
        required
        min={1}
        max={MOST_ROUNDS}
        title={`From 1 to ${MOST_ROUNDS}`}
        value={typed ?? limit}
        onInput={(event) => onInput(event.currentTarget)}
        onBlur={() => setTyped(undefined)}
      />
    </label>
  );
}
