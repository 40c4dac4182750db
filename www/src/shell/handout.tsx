import { render } from "preact";
import { useWindowEvent } from "../controls/use-window-event.ts";
import type { ReplyOf, Worked } from "../engine/types.ts";
import type { Answer } from "../engine/use-answer.ts";
import { Colours } from "../math/marks.ts";
import { StepBody } from "../pictures/step.tsx";
import { Workings } from "../pictures/worked.tsx";
import { exampleWith } from "../state/gallery.ts";
import type { State } from "../state/state.ts";
import { asidesBefore, routeOf } from "../views/route.ts";
import { Whereabouts } from "../views/steps.tsx";
import { Folded, Idea } from "../views/story.tsx";
import { Verdict } from "../views/verdict.tsx";

/** Lays out the program and its story for the printer. Other views follow it as they stand. */
export function useHandout({ source, view }: State, answer: Answer<"verify">, workings?: Worked[]) {
  const paper = document.getElementById("handout");
  const reply = view === "steps" && answer.fresh ? answer.reply : undefined;
  useWindowEvent("beforeprint", () => {
    if (!paper) return;
    render(
      <Workings.Provider value={workings}>
        <Handout source={source} reply={reply} />
      </Workings.Provider>,
      paper,
    );
    for (const folded of paper.querySelectorAll("details")) folded.open = true;
  });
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
      {reply && <Told {...reply} />}
    </>
  );
}

function Told(reply: ReplyOf<"verify">) {
  const { derivation, story } = reply;
  const route = routeOf(story, derivation.steps.length);
  return (
    <Colours.Provider value={derivation.colours}>
      <Verdict {...reply} />
      {story.idea.length > 0 && (
        <section class="step">
          <Idea story={story} route={route} />
        </section>
      )}
      {route.map((index, place) => {
        const [step, previous] = [index, route[place - 1]].map((at) => derivation.steps[at ?? -1]);
        if (!step) return null;
        const hasMoved =
          step.search !== previous?.search || step.stage.name !== previous.stage.name;
        return (
          <article class="step" key={index}>
            <Folded asides={asidesBefore(story, index)} />
            {hasMoved && <Whereabouts step={step} derivation={derivation} />}
            <StepBody step={step} />
          </article>
        );
      })}
    </Colours.Provider>
  );
}
