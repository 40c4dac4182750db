import type { ComponentChildren } from "preact";

interface Props<T> {
  label: string;
  options: [value: T, text: ComponentChildren][];
  chosen: T | undefined;
  onChoose(value: T): void;
  look?: "segments" | "tabs" | "chips";
}

/** One of a few. These are buttons, not radios or tabs, because the arrow keys belong to stepping. */
export function Choice<T>({ label, options, chosen, onChoose, look = "segments" }: Props<T>) {
  return (
    <fieldset class={look} aria-label={label}>
      {options.map(([value, text]) => (
        <button
          type="button"
          key={value}
          aria-pressed={value === chosen}
          onClick={() => onChoose(value)}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
