import type { Diagnostic } from "../engine/types.ts";

/** A message from the engine, which puts code between backticks. */
export function Message({ text }: { text: string }) {
  return (
    <>
      {text
        .split(/`([^`]+)`/)
        .map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part))}
    </>
  );
}

export function Errors({ diagnostics }: { diagnostics: Diagnostic[] }) {
  if (diagnostics.length === 0) return null;
  return (
    <p class="error" role="alert">
      <Message text={summary(diagnostics)} />
    </p>
  );
}

/** The first error, which is the one to mend first. */
export function summary(diagnostics: Diagnostic[]): string {
  return (diagnostics.find((each) => each.severity === "error") ?? diagnostics[0])?.message ?? "";
}
