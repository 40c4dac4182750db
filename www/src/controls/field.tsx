import { useId } from "preact/hooks";
import type { Diagnostic, Refusal } from "../engine/types.ts";
import { Message } from "./message.tsx";

interface Props {
  label: string;
  value: string;
  onInput(value: string): void;
  placeholder?: string;
  errors?: Diagnostic[];
  rows?: number;
}

/** A place to type a formula, with the engine's complaints about it. */
export function Field({ label, value, onInput, placeholder, errors = [], rows = 1 }: Props) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        rows={rows}
        value={value}
        placeholder={placeholder}
        spellcheck={false}
        autocapitalize="off"
        aria-invalid={errors.length > 0}
        aria-describedby={`${id}-errors`}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
      <div id={`${id}-errors`} aria-live="polite">
        {errors.map((error, index) => (
          <p class="error" key={index}>
            Column {error.column}: <Message text={error.message} />
          </p>
        ))}
      </div>
    </div>
  );
}

/** The complaints about one of the fields that a question was made from. */
export function errorsOfField(refusal: Refusal | undefined, index: number): Diagnostic[] {
  return refusal?.kind === "badPart" && refusal.index === index ? refusal.diagnostics : [];
}
