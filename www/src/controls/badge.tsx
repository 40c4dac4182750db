import type { ComponentChildren } from "preact";
import { LABELS } from "../engine/labels.ts";
import type { Status, Verdict } from "../engine/types.ts";
import { Icon } from "./icon.tsx";

export type Tone = "yes" | "no" | "unsure" | "warning";

const RESULTS: Record<Verdict, [Tone, string]> = {
  proved: ["yes", "Proved"],
  refuted: ["no", "Refuted"],
  unknown: ["unsure", LABELS.UNKNOWN],
  error: ["warning", "Error"],
};

/** An outcome in a word, a sign and a colour. */
export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }) {
  return (
    <strong class={`badge ${tone}`}>
      <Icon name={tone} />
      {children}
    </strong>
  );
}

export function resultOf(result: Verdict): [Tone, string] {
  return RESULTS[result];
}

export function ResultBadge({ result }: { result: Verdict }) {
  const [tone, word] = RESULTS[result];
  return <Badge tone={tone}>{word}</Badge>;
}

/** For a requirement, whose own sentence goes on to say how it was proved. */
export function StatusBadge({ status }: { status: Status }) {
  if (status === "unknown") return <ResultBadge result={status} />;
  return status === "proved" ? (
    <Badge tone="yes">{LABELS.HOLDS}</Badge>
  ) : (
    <Badge tone="no">{LABELS.FAILS}</Badge>
  );
}

export function YesOrNo({ answer }: { answer: boolean | null }) {
  if (answer === null) return <Badge tone="unsure">Not decided</Badge>;
  return <Badge tone={answer ? "yes" : "no"}>{answer ? "Yes" : "No"}</Badge>;
}
