import { useContext, useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { Transport } from "../controls/transport.tsx";
import type { Derivation, Step } from "../engine/types.ts";
import { spoken } from "../math/linear.ts";
import { Concealed } from "../pictures/context.ts";
import { headingOf, StepBody } from "../pictures/step.tsx";
import { Workings } from "../pictures/worked.tsx";
import type { Session } from "../state/session.ts";
import { Annotate } from "./annotate.tsx";
import { Guess } from "./guess.tsx";
import { LimitField } from "./limit-field.tsx";
import { asidesBefore, IDEA } from "./route.ts";
import { Detour, Folded, Idea } from "./story.tsx";
import { Ending, RunIt } from "./termination.tsx";
import { useFit } from "./use-fit.ts";
import type { Tour } from "./use-tour.ts";
import { isNeedless, Unreadable, Verdict } from "./verdict.tsx";

interface Props {
  session: Session;
  /** Whether some loop has no invariant written in it. */
  isBare: boolean;
  tour: Tour;
}

/** The answers, and the way to one of them a step at a time. */
export function StepsView({ session, isBare, tour }: Props) {
  const { state } = session;
  const { derivation, story, step, aside, stops, stepper } = tour;
  const answer = state.view === "ends" ? tour.ending : tour.answer;
  const { index, concealed } = stepper;
  const workings = useContext(Workings);
  const page = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => page.current?.scrollTo(0, 0), [index]);
  useLayoutEffect(() => {
    if (state.step && page.current) bringIntoView(page.current);
  }, [state.step, derivation === undefined]);
  useFit(page, state.present, [derivation, step, concealed, workings]);

  const isStale = !answer.fresh && (answer.status !== "working" || answer.refusal !== undefined);
  const leave = () => stepper.go(stops.find((stop) => stop > (aside?.last ?? index)) ?? index);
  return (
    <>
      <Concealed.Provider value={state.guess && !stepper.isFinished}>
        <Answers session={session} isBare={isBare} tour={tour} />
      </Concealed.Provider>
      {derivation && stops.length > 0 && (
        <>
          <Scroller class="sheet" label="The current step" element={page}>
            {isStale && (
              <p class="stale">These steps are from an earlier version of the program.</p>
            )}
            {tour.options.method === "guess" && !state.present && (
              <p class="detour tool">
                <span>This link follows the route of an earlier release, without deriving.</span>
                <button type="button" class="link" onClick={() => session.update({ step: null })}>
                  Show today's
                </button>
              </p>
            )}
            {step ? (
              <article key={step} class="step" aria-current="step" data-kind={step.picture.kind}>
                <Concealed.Provider value={concealed}>
                  {aside ? (
                    <Detour aside={aside} onLeave={leave} />
                  ) : (
                    <Folded asides={asidesBefore(story, index)} />
                  )}
                  <Whereabouts step={step} derivation={derivation} />
                  <Guarded step={step} />
                  <Guess state={state} tour={tour} />
                </Concealed.Provider>
              </article>
            ) : (
              <article class="step" aria-current="step" data-kind="idea">
                <Idea story={story} route={stops.slice(1)} />
              </article>
            )}
            {index === stops[0] && stops.length > 1 && (
              <p class="prompt tool">
                Go on with <b>Next</b>, or with <kbd>←</kbd> and <kbd>→</kbd>. Edit the program, and
                the steps follow.
              </p>
            )}
          </Scroller>
          <RouteTransport tour={tour} derivation={derivation} clicker={state.present} />
        </>
      )}
    </>
  );
}

/** The buttons count the stops, so they pass over the asides that are folded. */
function RouteTransport(props: { tour: Tour; derivation: Derivation; clicker: boolean }) {
  const { step, aside, stops, stepper } = props.tour;
  const place = stops.indexOf(stepper.index);
  const first = stops[0] === IDEA ? 0 : 1;
  const [number, count] = aside
    ? [stepper.index - aside.first + 1, aside.last - aside.first + 1]
    : [place + first, stops.length - 1 + first];
  const made = props.derivation.searches
    .flatMap((search) => search.approximations.map((each) => stops.indexOf(each.step)))
    .filter((stop) => stop >= 0);
  const later = made.filter((stop) => stop > place);
  const next = later.length > 0 ? Math.min(...later) : null;
  const said = step ? spokenStep(step, stepper.concealed) : "";
  return (
    <Transport
      stepper={{
        ...stepper,
        index: place,
        count: stops.length,
        go: (target) => stepper.go(stops[target] ?? stepper.index),
      }}
      unit="step"
      first={first}
      position={aside && `aside ${number} / ${count}`}
      clicker={props.clicker}
      nextApproximation={made.length > 0 ? next : undefined}
      announcement={
        step
          ? `${aside ? "Folded step" : "Step"} ${number} of ${count}. ${said}`
          : `The idea, before ${count} steps.`
      }
    />
  );
}

/** Where the whole page scrolls, as on a phone, it moves no further than the step needs. */
function bringIntoView(sheet: HTMLElement) {
  const { top, bottom } = (sheet.querySelector("article") ?? sheet).getBoundingClientRect();
  const margin = 10;
  const floor = innerHeight - (sheet.nextElementSibling?.clientHeight ?? 0);
  const by = Math.min(top - margin, Math.max(0, bottom + margin - floor));
  if (top < 0 || bottom > floor) scrollBy(0, by);
}

function Answers({ session, isBare, tour: { answer, ending, stepper } }: Props) {
  const { state, update } = session;
  if (state.view === "ends") {
    return (
      <div class="verdict-bar">
        <div role="status">
          {ending.refusal ? (
            <Unreadable diagnostics={ending.diagnostics} />
          ) : (
            <Ending answer={ending} update={update} />
          )}
        </div>
      </div>
    );
  }
  const reply = answer.refusal ? undefined : answer.reply;
  const { verdict, loops = [], counterexample } = reply?.run ?? {};
  const isUnwritten =
    verdict === "proved" &&
    !isNeedless(reply?.derivation.invariants ?? []) &&
    (isBare || loops.some((loop) => loop.added));
  const drawn =
    reply?.derivation.steps.findIndex(({ picture }) => picture.kind === "diagram") ?? -1;
  return (
    <div class="verdict-bar">
      <div>
        <div role="status">
          <Progress work={answer}>
            {answer.refusal && <Unreadable diagnostics={answer.diagnostics} />}
            {reply && <Verdict {...reply} />}
          </Progress>
        </div>
        {loops.length > 0 && (
          <div class="ending" aria-live="polite" aria-busy={ending.status === "working"}>
            <Ending answer={ending} update={update} />
          </div>
        )}
      </div>
      {!state.guess && (
        <div class="next-moves">
          {counterexample && <RunIt start={counterexample} update={update} />}
          <Annotate session={session} isNeeded={isUnwritten} />
          {drawn >= 0 && (
            <button type="button" class="link tool" onClick={() => stepper.go(drawn)}>
              See it drawn
            </button>
          )}
        </div>
      )}
      {state.method === "iteration" && <LimitField limit={state.limit} update={update} />}
    </div>
  );
}

/** The stage and whose idea it is, then the loops that this step is inside. */
export function Whereabouts({ step, derivation }: { step: Step; derivation: Derivation }) {
  const lines: number[] = [];
  let search = derivation.searches[step.search ?? -1];
  for (; search; search = derivation.searches[search.parent ?? -1]) lines.unshift(search.line);
  return (
    <p class="whereabouts">
      <span class="label">{step.stage.name}</span> <span>{step.stage.credit}</span>{" "}
      {lines.length > 0 && <span>loop on line {lines.join(" › inner loop on line ")}</span>}
    </p>
  );
}

/** A picture that cannot be drawn must not take the editor down with it. */
function Guarded({ step }: { step: Step }) {
  const [error] = useErrorBoundary();
  if (!error) return <StepBody step={step} />;
  return <p class="error">This step could not be drawn: {String(error)}</p>;
}

function spokenStep(step: Step, concealed: boolean): string {
  const heading = headingOf(step, concealed);
  return concealed ? heading : `${heading}. ${spoken(step.explanation)}`;
}
