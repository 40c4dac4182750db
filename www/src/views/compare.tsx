import { useRef } from "preact/hooks";
import { Choice } from "../controls/choice.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { Transport } from "../controls/transport.tsx";
import { useStepper } from "../controls/use-stepper.ts";
import type { Derivation, Formula, Growth } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { Chart, type Series } from "../figures/chart.tsx";
import { withSeparators } from "../math/linear.ts";
import { Colours } from "../math/marks.ts";
import { Concealed } from "../pictures/context.ts";
import { Sizes } from "../pictures/iteration.tsx";
import { Excerpt, Outcome } from "../pictures/parts.tsx";
import { optionsOf, type State, type Update } from "../state/state.ts";
import { LimitField } from "./limit-field.tsx";
import { useFit } from "./use-fit.ts";
import { Unreadable, Verdict } from "./verdict.tsx";

const NAMES = { paper: "The paper's method", iteration: "Induction-iteration" };

/** Where a method stands after one more pass through the body. */
interface Round {
  growth: Growth;
  formula: Formula | undefined;
}

interface Rival extends Series {
  answer: Answer<"verify">;
  rounds: Round[];
}

/** Both methods on one program, stepping together. */
export function CompareView({ state, update }: { state: State; update: Update }) {
  const answers = { paper: useMethod(state, "paper"), iteration: useMethod(state, "iteration") };
  const searches = Object.values(answers).flatMap(({ reply }) => reply?.derivation.searches ?? []);
  const loops = new Map(searches.map((search) => [search.loop, `Line ${search.line}`]));
  const loop = loops.has(state.loop - 1) ? state.loop - 1 : searches[0]?.loop;
  const rivals = (["paper", "iteration"] as const).map((look): Rival => {
    const rounds = roundsOf(answers[look].reply?.derivation, loop);
    const points = rounds.map((each) => each.growth);
    return { look, name: NAMES[look], answer: answers[look], rounds, points };
  });
  const last = Math.max(0, ...rivals.flatMap(({ points }) => points.map((each) => each.iteration)));
  const round = Math.min(state.round, last);
  const stepper = useStepper({
    run: answers.paper.reply,
    index: round,
    count: last + 1,
    guess: state.guess,
    onMove: (target) => update({ round: target }),
  });
  const page = useRef<HTMLDivElement>(null);
  useFit(page, state.present, [round, stepper.concealed, answers.iteration.reply]);

  const heading = round === 0 ? "At the exit" : `${iterations(round)} back from the exit`;
  const isWorking = rivals.some(({ answer }) => answer.status === "working");
  return (
    <>
      <div class="verdict-bar">
        {answers.paper.refusal ? (
          <Unreadable diagnostics={answers.paper.diagnostics} />
        ) : (
          <p class="muted">Both methods, with the same prover.</p>
        )}
        {loops.size > 1 && (
          <Choice
            label="Loop"
            options={[...loops]}
            chosen={loop}
            onChoose={(index) => update({ loop: index + 1 })}
          />
        )}
        <LimitField limit={state.limit} update={update} />
      </div>
      <Transport
        stepper={stepper}
        unit="round"
        clicker={state.present}
        announcement={`${heading}. ${stepper.concealed ? "" : spokenSizes(rivals, round)}`}
      />
      <Scroller class="sheet" label="The comparison" element={page}>
        <article class="step compare" aria-current="step" aria-busy={isWorking}>
          <h2>{heading}</h2>
          <Chart series={rivals} round={stepper.concealed ? round - 1 : round} />
          <div class="paths">
            {rivals.map((rival) => (
              <Concealed.Provider key={rival.look} value={stepper.concealed}>
                <Column
                  rival={rival}
                  round={round}
                  hidesVerdict={state.guess && !stepper.isFinished}
                />
              </Concealed.Provider>
            ))}
          </div>
        </article>
      </Scroller>
    </>
  );
}

function useMethod(state: State, method: Series["look"]) {
  const options = optionsOf({ ...state, method });
  return useAnswer<"verify">({ kind: "verify", source: state.source, options });
}

function Column(props: { rival: Rival; round: number; hidesVerdict: boolean }) {
  const { name, look, answer, rounds } = props.rival;
  const reached = latest(rounds, props.round);
  return (
    <section class={`rival ${look}`} aria-label={name}>
      <h3>{name}</h3>
      <Colours.Provider value={answer.reply?.derivation.colours ?? {}}>
        <div>
          <Progress work={answer}>
            <Concealed.Provider value={props.hidesVerdict}>
              {answer.reply && !answer.refusal && <Verdict {...answer.reply} />}
            </Concealed.Provider>
          </Progress>
        </div>
        <div>
          {reached && (
            <Outcome>
              <Sizes {...reached.growth} />
              {reached.formula && (
                <Excerpt label={`Formula of ${name}`} formula={reached.formula} />
              )}
              {reached.growth.iteration < props.round && (
                <p class="muted">It stopped after {iterations(reached.growth.iteration)}.</p>
              )}
            </Outcome>
          )}
        </div>
      </Colours.Provider>
    </section>
  );
}

function roundsOf(derivation: Derivation | undefined, loop: number | undefined): Round[] {
  const search = derivation?.searches.find((each) => each.loop === loop);
  return (search?.growth ?? []).map(([step, growth]) => ({
    growth,
    formula: search?.approximations.findLast((each) => each.step <= step)?.formula,
  }));
}

function iterations(count: number): string {
  return count === 1 ? "1 iteration" : `${count} iterations`;
}

function latest(rounds: Round[], round: number): Round | undefined {
  return rounds.findLast((each) => each.growth.iteration <= round);
}

function spokenSizes(rivals: Rival[], round: number): string {
  const sentences = rivals.map(({ name, rounds }) => {
    const growth = latest(rounds, round)?.growth;
    return growth ? `${name}: ${withSeparators(growth.simplifiedSize)} symbols.` : "";
  });
  return sentences.join(" ");
}
