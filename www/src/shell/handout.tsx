import { render } from "preact";
import { useWindowEvent } from "../controls/use-window-event.ts";
import type { ReplyOf } from "../engine/types.ts";
import type { Answer } from "../engine/use-answer.ts";
import { Colours } from "../math/marks.ts";
import { StepBody } from "../pictures/step.tsx";
import { exampleWith } from "../state/gallery.ts";
import type { State } from "../state/state.ts";
import { Whereabouts } from "../views/steps.tsx";
import { Verdict } from "../views/verdict.tsx";

/** Lays out the program and every step for the printer. Other views follow it as they stand. */
export function useHandout({ source, view }: State, answer: Answer<"verify">) {
  const paper = document.getElementById("handout");
  const reply = view === "steps" && answer.fresh ? answer.reply : undefined;
  useWindowEvent(
    "beforeprint",
    () => paper && render(<Handout source={source} reply={reply} />, paper),
  );
  useWindowEvent("afterprint", () => paper && render(null, paper));
}

function Handout({ source, reply }: { source: string; reply: ReplyOf<"verify"> | undefined }) {
  return (
    <>
      <h1>{exampleWith(source)?.title ?? "A loop and its invariant"}</h1>
      <ol class="listing">
        {source
          .trimEnd()
          .split("\n")
          .map((line, index) => (
            <li key={index}>{line}</li>
          ))}
      </ol>
      {reply && (
        <Colours.Provider value={reply.derivation.colours}>
          <Verdict {...reply} />
          {reply.derivation.steps.map((step, index, steps) => (
            <article class="step" key={index}>
              {(step.search !== steps[index - 1]?.search ||
                step.stage.name !== steps[index - 1]?.stage.name) && (
                <Whereabouts step={step} derivation={reply.derivation} />
              )}
              <StepBody step={step} />
            </article>
          ))}
        </Colours.Provider>
      )}
    </>
  );
}
