import { useLayoutEffect, useReducer, useState } from "preact/hooks";
import { Choice } from "../controls/choice.tsx";
import { Dialog } from "../controls/dialog.tsx";
import { download } from "../controls/download.ts";
import { Missing } from "../controls/progress.tsx";
import { usePart, usePartsDue } from "../controls/use-part.ts";
import { PANEL_TITLES, type Panel } from "../dialogs/panel.ts";
import { exported, nameOfExport } from "../editor/exports.ts";
import { ProgramPane } from "../editor/program-pane.tsx";
import type { Basis } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { Colours } from "../math/marks.ts";
import { Actions, type PictureActions } from "../pictures/context.ts";
import { Workings } from "../pictures/worked.tsx";
import { benchOpening } from "../state/bench.ts";
import { Session } from "../state/session.ts";
import { programOf, spliced, type View } from "../state/state.ts";
import { Contents } from "../views/contents.tsx";
import { Functions } from "../views/functions.tsx";
import { StepsView } from "../views/steps.tsx";
import { useTour } from "../views/use-tour.ts";
import { useWorkings } from "../views/use-workings.ts";
import { useHandout } from "./handout.tsx";
import { Header } from "./header.tsx";
import { Invitation } from "./invitation.tsx";
import { Notices } from "./notices.tsx";
import { useSurvey } from "./use-survey.ts";

const TABS: [View, string][] = [
  ["steps", "Derivation"],
  ["ends", "Termination"],
  ["try", "Your invariant"],
  ["run", "Run"],
  ["bench", "Formula lab"],
];

const NO_COLOURS = {};

export function App() {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [session] = useState(() => new Session(redraw));
  const { state, update } = session;
  const reading = useAnswer<"read">({ kind: "read", ...programOf(state) });
  const survey = useSurvey(session);
  const tour = useTour(session);
  const answer = state.view === "ends" ? tour.ending : tour.answer;
  const hasSteps = state.source.trim() !== "" && (state.view === "steps" || state.view === "ends");
  const [panel, setPanel] = useState<Panel>();
  const [basis, setBasis] = useState<Basis>();
  const isBusy = [reading, survey, answer].some(({ status }) => status === "working");
  const arePartsDue = usePartsDue(!isBusy);
  const needsExtras = !hasSteps || panel !== undefined || basis !== undefined;
  const { code: extras, hasFailed } = usePart(
    () => import("./extras.tsx"),
    arePartsDue || needsExtras,
  );
  // Printing cannot wait for the engine, so the proofs are worked out while its dialog is open.
  const workings = useWorkings(state, tour, hasSteps && panel === "export");
  useHandout(state, tour.answer, workings);
  useLayoutEffect(() => {
    document.documentElement.classList.toggle("present", state.present);
    document.documentElement.classList.toggle("embed", state.embed);
  }, [state.present, state.embed]);

  const actions: PictureActions = {
    openBasis: setBasis,
    goToStep: tour.stepper.go,
    applyEdit({ span, replacement }) {
      if (!answer.fresh) return;
      update({ source: spliced(state.source, span, replacement), step: null });
    },
    saveDiagrams() {
      const order = { format: "latex", part: "diagrams" } as const;
      exported(state, order).then(
        (text) => download(nameOfExport(state, order), text),
        (error: Error) => session.report(`The drawing was not saved. ${error.message}`),
      );
    },
  };
  const derivation = hasSteps ? tour.derivation : undefined;
  const span = derivation && answer.fresh ? (tour.step?.span ?? null) : null;
  const OpenPanel = panel && extras?.PANELS[panel];
  const closePanel = () => setPanel(undefined);
  const missing = <Missing what="This part of the page" hasFailed={hasFailed} />;
  const otherView = extras ? (
    <extras.OtherView session={session} reading={reading} />
  ) : (
    <div class="verdict-bar">{missing}</div>
  );
  return (
    <Colours.Provider value={derivation?.colours ?? NO_COLOURS}>
      <Header session={session} onOpen={setPanel} />
      {!state.present && !state.embed && <Invitation session={session} />}
      <Notices session={session} onDrafts={() => setPanel("drafts")} />
      <main aria-busy={isBusy} data-view={hasSteps ? "steps" : "other"}>
        <div class="side">
          <ProgramPane
            session={session}
            reading={reading}
            judged={tour.answer.fresh ? tour.answer.reply?.warnings : undefined}
            span={span}
            isEditorDue={arePartsDue}
            onDrafts={() => setPanel("drafts")}
          />
          {derivation && <Contents derivation={derivation} tour={tour} guess={state.guess} />}
          <div class="annex" />
        </div>
        <div class="desk">
          <Choice
            label="View"
            look="tabs"
            options={TABS}
            chosen={state.view === "compare" ? "steps" : state.view}
            onChoose={(view) =>
              // Each of the two questions has its own steps.
              update({
                view,
                ...([view, state.view].includes("ends") && { step: null }),
                ...(view === "bench" && benchOpening(state)),
              })
            }
          />
          {survey.reply && survey.reply.functions.length > 1 && state.view !== "bench" && (
            <Functions
              state={state}
              update={update}
              names={survey.reply.functions}
              shown={state.function || (reading.refusal ? "" : (reading.reply?.function ?? ""))}
              isDue={!isBusy}
            />
          )}
          <Actions.Provider value={actions}>
            {hasSteps ? (
              <Workings.Provider value={workings}>
                <StepsView
                  session={session}
                  tour={tour}
                  isBare={reading.reply?.loops.some((loop) => loop.written === null) ?? false}
                />
              </Workings.Provider>
            ) : (
              otherView
            )}
          </Actions.Provider>
        </div>
      </main>
      {panel && (
        <Dialog title={PANEL_TITLES[panel]} wide={panel === "gallery"} onClose={closePanel}>
          {OpenPanel ? <OpenPanel session={session} onClose={closePanel} /> : missing}
        </Dialog>
      )}
      {basis && (
        <Dialog
          title={basis.kind === "law" ? "The proof of a law" : "Distillation"}
          wide
          onClose={() => setBasis(undefined)}
        >
          {extras ? <extras.Justification basis={basis} onOpen={setBasis} /> : missing}
        </Dialog>
      )}
    </Colours.Provider>
  );
}
