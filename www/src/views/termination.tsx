import { Badge, type Tone } from "../controls/badge.tsx";
import { Progress } from "../controls/progress.tsx";
import type { Counterexample, Termination } from "../engine/types.ts";
import type { Answer } from "../engine/use-answer.ts";
import { Sentence } from "../math/formula.tsx";
import { Outcome } from "../pictures/parts.tsx";
import type { Update } from "../state/state.ts";

const ANSWERS: Record<Termination["answer"], [Tone, string]> = {
  ends: ["yes", "Ends"],
  neverEnds: ["no", "Never ends"],
  unknown: ["unsure", "May not end"],
};

/** The answer to the second question: does the program end? */
export function Ending({ answer, update }: { answer: Answer<"terminate">; update: Update }) {
  const termination = answer.refusal ? undefined : answer.reply?.termination;
  if (!termination) {
    return (
      <Progress work={answer}>
        <p class="verdict muted">Does it end?</p>
      </Progress>
    );
  }
  const [tone, words] = ANSWERS[termination.answer];
  return (
    <Progress work={answer}>
      <p class={answer.fresh ? "verdict" : "verdict muted"}>
        <Outcome>
          <Badge tone={tone}>{words}</Badge> <Sentence text={termination.summary} />{" "}
          {termination.counterexample && (
            <RunIt start={termination.counterexample} update={update} />
          )}
        </Outcome>
      </p>
    </Progress>
  );
}

/** Opens Run on the inputs that show a fault. */
export function RunIt({ start, update }: { start: Counterexample; update: Update }) {
  const [inputs, choices] = [Object.entries(start.inputs), start.choices.join(", ")];
  return (
    <button
      type="button"
      class="link tool"
      onClick={() => update({ view: "run", inputs, choices, round: 0 })}
    >
      Show the run
    </button>
  );
}
