import { useState } from "preact/hooks";
import { errorsOfField, Field } from "../controls/field.tsx";
import { Progress } from "../controls/progress.tsx";
import { useAnswer } from "../engine/use-answer.ts";
import { RemarkLine } from "../pictures/remark.tsx";
import type { State } from "../state/state.ts";
import type { Tour } from "./use-tour.ts";

/** Lets a student type the approximation that a step hides. A class guesses aloud, and needs none. */
export function Guess({ state, tour }: { state: State; tour: Tour }) {
  const { derivation, stepper, options } = tour;
  const [text, setText] = useState("");
  const step = stepper.index;
  const isAsked =
    stepper.concealed &&
    !state.present &&
    derivation?.searches.some((search) => search.approximations.some((each) => each.step === step));
  const isTyped = isAsked && text.trim() !== "";
  const answer = useAnswer<"guess">(
    isTyped ? { kind: "guess", source: state.source, options, step, text } : null,
  );
  if (!isAsked) return null;
  const remark = isTyped && !answer.refusal ? answer.reply?.remark : undefined;
  return (
    <div class="guess" aria-busy={answer.status === "working"}>
      <Field
        label="Your next approximation"
        placeholder="Any equivalent form will do, with your own names for new variables"
        value={text}
        errors={isTyped ? errorsOfField(answer.refusal, 0) : []}
        onInput={setText}
      />
      <div aria-live="polite">
        <Progress work={answer}>{remark && <RemarkLine {...remark} />}</Progress>
      </div>
      <button type="button" onClick={stepper.forward}>
        Show the step
      </button>
    </div>
  );
}
