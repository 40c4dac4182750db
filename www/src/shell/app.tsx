import { useLayoutEffect, useReducer, useState } from "preact/hooks";
import { Choice } from "../controls/choice.tsx";
import { Progress } from "../controls/progress.tsx";
import { ProgramPane } from "../editor/program-pane.tsx";
import type { Basis } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { Colours } from "../math/marks.ts";
import { Actions, type PictureActions } from "../pictures/context.ts";
import { Session } from "../state/session.ts";
import type { View } from "../state/state.ts";
import { BenchView } from "../views/bench.tsx";
import { CompareView } from "../views/compare.tsx";
import { Contents } from "../views/contents.tsx";
import { RunView } from "../views/run.tsx";
import { StepsView } from "../views/steps.tsx";
import { TryView } from "../views/try.tsx";
import { type Tour, useTour } from "../views/use-tour.ts";
import { AboutDialog } from "./about.tsx";
import { BasisDialog } from "./basis.tsx";
import { DraftsDialog } from "./drafts.tsx";
import { ExportDialog } from "./export.tsx";
import { GalleryDialog } from "./gallery.tsx";
import { useHandout } from "./handout.tsx";
import { Header, type Panel } from "./header.tsx";
import { Notices } from "./notices.tsx";
import { ShareDialog } from "./share.tsx";

const TABS: [View, string][] = [
  ["steps", "Derivation"],
  ["try", "Your invariant"],
  ["run", "Run"],
  ["bench", "Bench"],
];

const PANELS = {
  gallery: GalleryDialog,
  drafts: DraftsDialog,
  export: ExportDialog,
  share: ShareDialog,
  about: AboutDialog,
};

const NO_COLOURS = {};

export function App() {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [session] = useState(() => new Session(redraw));
  const { state, update } = session;
  const reading = useAnswer<"read">({ kind: "read", source: state.source });
  const tour = useTour(session);
  const [panel, setPanel] = useState<Panel>();
  const [basis, setBasis] = useState<Basis>();
  useHandout(state, tour.answer);
  useLayoutEffect(() => {
    document.documentElement.classList.toggle("present", state.present);
    document.documentElement.classList.toggle("embed", state.embed);
  }, [state.present, state.embed]);

  const actions: PictureActions = {
    openBasis: setBasis,
    goToStep: tour.stepper.go,
    applyEdit({ span, replacement }) {
      if (!tour.answer.fresh) return;
      const { source } = state;
      update({
        source: source.slice(0, span.from) + replacement + source.slice(span.to),
        step: null,
      });
    },
  };
  const derivation = state.view === "steps" ? tour.derivation : undefined;
  const span = derivation && tour.answer.fresh ? (tour.step?.span ?? null) : null;
  const OpenPanel = panel && PANELS[panel];
  return (
    <Colours.Provider value={derivation?.colours ?? NO_COLOURS}>
      <Header session={session} onOpen={setPanel} />
      <Notices session={session} />
      <main
        aria-busy={[reading, tour.answer].some(({ status }) => status === "working")}
        data-view={state.view}
      >
        <div class="side">
          <ProgramPane
            session={session}
            reading={reading}
            span={span}
            onDrafts={() => setPanel("drafts")}
          />
          {derivation && (
            <Contents derivation={derivation} stepper={tour.stepper} guess={state.guess} />
          )}
        </div>
        <div class="desk">
          <Choice
            label="View"
            look="tabs"
            options={TABS}
            chosen={state.view === "compare" ? "steps" : state.view}
            onChoose={(view) => update({ view })}
          />
          <Actions.Provider value={actions}>
            <CurrentView session={session} tour={tour} reading={reading} />
          </Actions.Provider>
        </div>
      </main>
      {OpenPanel && <OpenPanel session={session} onClose={() => setPanel(undefined)} />}
      {basis && <BasisDialog basis={basis} onOpen={setBasis} onClose={() => setBasis(undefined)} />}
    </Colours.Provider>
  );
}

function CurrentView(props: { session: Session; tour: Tour; reading: Answer<"read"> }) {
  const { state, update } = props.session;
  const { reply, refusal } = props.reading;
  // These views ask about the program's loops and inputs, so it has to be read first.
  if ((state.view === "try" || state.view === "run") && !reply && !refusal) {
    return (
      <div class="verdict-bar" role="status">
        <Progress work={props.reading} />
      </div>
    );
  }
  switch (state.view) {
    case "steps":
      return <StepsView state={state} update={update} tour={props.tour} />;
    case "compare":
      return <CompareView state={state} update={update} />;
    case "try":
      return <TryView state={state} update={update} loops={reply?.loops} />;
    case "run":
      return <RunView state={state} update={update} reading={reply} />;
    case "bench":
      return <BenchView state={state} update={update} />;
  }
}
