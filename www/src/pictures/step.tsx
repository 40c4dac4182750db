import { useContext } from "preact/hooks";
import type { Picture, Step } from "../engine/types.ts";
import { Sentence } from "../math/formula.tsx";
import { ShowsNesting } from "../math/nesting.ts";
import { CandidatesPicture, StuckPicture } from "./candidates.tsx";
import { Concealed } from "./context.ts";
import { ClosedFormPicture, DefinitionPicture } from "./definition.tsx";
import { DiagramPicture } from "./diagram.tsx";
import { DistillingPicture } from "./distillation.tsx";
import { EmbeddingPicture } from "./embedding.tsx";
import { ExecutionTable } from "./execution.tsx";
import { GeneralisationPicture, RenamingPicture } from "./generalisation.tsx";
import { IterationPicture } from "./iteration.tsx";
import { JudgementPicture } from "./judgement.tsx";
import { OutlinePicture } from "./outline.tsx";
import { Outcome } from "./parts.tsx";
import { RewritePicture, SimplificationPicture } from "./simplification.tsx";
import { VariantPicture } from "./variant.tsx";
import { ExitPicture, WlpPicture } from "./wlp.tsx";

/** What the class is asked in place of a heading that would give the answer away. */
const QUESTIONS: Record<Picture["kind"], string> = {
  exit: "What holds when the loop is left?",
  wlp: "What must hold above this statement?",
  simplification: "What does this simplify to?",
  embedding: "Is an earlier approximation embedded in this one?",
  generalisation: "What do these two have in common?",
  renaming: "How do these two differ?",
  definition: "How do the new variables move?",
  closedForm: "What is the closed form?",
  rewrite: "What can this become?",
  iteration: "Is it an invariant yet?",
  candidates: "Which of these survive?",
  requirement: "Does this requirement hold?",
  outline: "Is the program right?",
  failingRun: "Is the program right?",
  stuck: "What comes next?",
  variant: "What does each turn lower?",
  distillation: "What comes of this?",
  diagram: "What does the invariant look like?",
};

/** These steps work on the shape of a term, not only on its value. */
const STRUCTURAL: Picture["kind"][] = ["wlp", "simplification", "embedding", "generalisation"];

export function headingOf(step: Step, concealed: boolean): string {
  if (!concealed) return step.heading;
  return /^.*\?/.exec(step.heading)?.[0] ?? QUESTIONS[step.picture.kind];
}

/** One step: a heading, a sentence and a picture. */
export function StepBody({ step }: { step: Step }) {
  const concealed = useContext(Concealed);
  return (
    <>
      <h2>{headingOf(step, concealed)}</h2>
      {!concealed && (
        <p class="explanation">
          <Sentence text={step.explanation} />
        </p>
      )}
      <ShowsNesting.Provider value={STRUCTURAL.includes(step.picture.kind)}>
        <div class="picture">{drawn(step.picture)}</div>
      </ShowsNesting.Provider>
    </>
  );
}

function drawn(picture: Picture) {
  switch (picture.kind) {
    case "exit":
      return <ExitPicture {...picture} />;
    case "wlp":
      return <WlpPicture {...picture} />;
    case "simplification":
      return <SimplificationPicture {...picture} />;
    case "embedding":
      return <EmbeddingPicture {...picture} />;
    case "generalisation":
      return <GeneralisationPicture {...picture} />;
    case "renaming":
      return <RenamingPicture {...picture} />;
    case "definition":
      return <DefinitionPicture {...picture} />;
    case "closedForm":
      return <ClosedFormPicture {...picture} />;
    case "rewrite":
      return <RewritePicture {...picture} />;
    case "iteration":
      return <IterationPicture {...picture} />;
    case "candidates":
      return <CandidatesPicture {...picture} />;
    case "requirement":
      return <JudgementPicture {...picture} />;
    case "outline":
      return (
        <Outcome>
          <OutlinePicture {...picture} />
        </Outcome>
      );
    case "failingRun":
      return (
        <Outcome>
          <ExecutionTable {...picture} />
        </Outcome>
      );
    case "diagram":
      return (
        <Outcome>
          <DiagramPicture {...picture} isProved />
        </Outcome>
      );
    case "distillation":
      return <DistillingPicture {...picture} />;
    case "variant":
      return <VariantPicture {...picture} />;
    case "stuck":
      return (
        <Outcome>
          <StuckPicture {...picture} />
        </Outcome>
      );
  }
}
