import { useRef, useState } from "preact/hooks";
import { Badge, type Tone } from "../controls/badge.tsx";
import { Errors } from "../controls/message.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { Transport } from "../controls/transport.tsx";
import { useStepper } from "../controls/use-stepper.ts";
import type { Ending, Execution, ReplyOf } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { CellBar } from "../figures/array-bar.tsx";
import { Descent } from "../figures/descent.tsx";
import { Figure } from "../figures/figure.tsx";
import { Sentence } from "../math/formula.tsx";
import { ExecutionTable } from "../pictures/execution.tsx";
import { Values } from "../pictures/parts.tsx";
import { type Entries, programOf, type State, type Update } from "../state/state.ts";
import { choicesOf, givenInputs, Inputs } from "./inputs.tsx";
import { ownWork } from "./own-invariants.ts";
import { useFit } from "./use-fit.ts";
import { Watched } from "./watched.tsx";

const ENDINGS: Record<Ending, [Tone, string]> = {
  satisfied: ["yes", "Holds in this run"],
  violated: ["no", "Fails"],
  preconditionFalse: ["unsure", "Not allowed"],
  undecided: ["unsure", "Undecided"],
};

interface Props {
  state: State;
  update: Update;
  reading: ReplyOf<"read"> | undefined;
}

/** The program on inputs of the user's choice. */
export function RunView({ state, update, reading }: Props) {
  const loops = reading?.loops ?? [];
  const own = ownWork(state, loops);
  const run = useAnswer<"execute">({
    kind: "execute",
    ...programOf(state),
    own,
    inputs: givenInputs(state, reading),
    choices: reading?.locals ? choicesOf(state) : [],
  });
  const reply = run.refusal ? undefined : run.reply;
  const whole = reply?.execution;
  const [showsAdded, setShowsAdded] = useState(false);
  const plain = whole && (state.guess || !showsAdded) ? withOwnColumns(whole) : whole;
  const execution = plain && state.guess ? unchecked(plain) : plain;
  const hasAdded = whole && !state.guess && whole.columns.length > whole.variables;
  const count = state.guess ? 0 : (reply?.scenes.length ?? 0);
  const row = Math.min(state.round, count - 1);
  const onMove = (round: number) => update({ round });
  const stepper = useStepper({ run: reply, index: row, count, guess: false, onMove });
  const page = useRef<HTMLDivElement>(null);
  useFit(page, state.present, [whole, state.guess, showsAdded]);
  return (
    <>
      {count > 0 && (
        <Transport
          stepper={stepper}
          unit="row"
          clicker={state.present}
          announcement={`Row ${row + 1} of ${count}. ${spokenRow(whole, row)}`}
        />
      )}
      <Scroller class="sheet" label="Run" element={page}>
        <article class="step" aria-busy={run.status === "working"}>
          <h2>Run the program</h2>
          <Inputs
            state={state}
            update={update}
            reading={reading}
            used={run.reply?.execution.inputs}
          />
          <div role="status">
            <Progress work={run}>
              {execution && (
                <p class="verdict">
                  <Outcome {...execution} /> <Sentence text={execution.summary} />
                </p>
              )}
            </Progress>
          </div>
          {run.refusal?.kind === "badPart" && <p>Your own invariant or variant cannot be read:</p>}
          <Errors diagnostics={run.diagnostics} />
          {reply && count > 0 && <Cells {...reply} row={row} />}
          {execution && !state.guess && loops.length > 0 && (
            <Watched execution={execution} loops={loops} own={own.invariants} />
          )}
          <div class="picture">
            {execution && (
              <ExecutionTable {...execution} current={count > 0 ? { row, onMove } : undefined} />
            )}
            {hasAdded && (
              <p class="tool">
                <button type="button" class="link" onClick={() => setShowsAdded(!showsAdded)}>
                  {showsAdded ? "Hide" : "Show"} the new variables of the derivation
                </button>
              </p>
            )}
            {execution && !state.guess && <Descent execution={execution} row={row} />}
          </div>
        </article>
      </Scroller>
    </>
  );
}

/** The arrays at one visit to a loop's head, cut into the regions of that loop's invariant. */
function Cells({ execution, diagrams, scenes, row }: ReplyOf<"execute"> & { row: number }) {
  const scene = scenes[row];
  const diagram = diagrams.find((each) => each.loop === execution.rows[row]?.loop);
  const numbers = valuesIn(execution, row).filter(([, value]) => !value.startsWith("["));
  const label = `The arrays in row ${row + 1}. ${spokenRow(execution, row)}`;
  return (
    <Figure
      name="run"
      caption={
        <span class="legend">
          Line {execution.rows[row]?.line}: <Values state={numbers} />
        </span>
      }
    >
      <Scroller label="The arrays">
        <div class="diagram running" role="img" aria-label={label}>
          {scene?.map((filled, index) => {
            const bar = diagram?.bars[index];
            return bar && <CellBar key={`${diagram.loop}.${index}`} bar={bar} filled={filled} />;
          })}
          {!scene?.length && <p class="muted">There is nothing to draw in this row.</p>}
        </div>
      </Scroller>
    </Figure>
  );
}

/** The program's variables that have a value in a row. */
function valuesIn({ rows, columns, variables }: Execution, row: number): Entries {
  return columns.slice(0, variables).flatMap(({ ascii }, at): Entries => {
    const value = rows[row]?.values[at];
    return value ? [[ascii, value]] : [];
  });
}

function spokenRow(execution: Execution | undefined, row: number): string {
  const values = execution ? valuesIn(execution, row) : [];
  return values.map((each) => each.join(" = ")).join(", ");
}

function Outcome({ ending, rows }: Execution) {
  const breaksInvariant = ending === "satisfied" && rows.some((row) => row.holds === false);
  const isUnchecked = ending === "satisfied" && rows.at(-1)?.holds === null;
  const [tone, words]: [Tone, string] = breaksInvariant
    ? ["unsure", "The invariant fails"]
    : isUnchecked
      ? ["yes", "Ends"]
      : ENDINGS[ending];
  return <Badge tone={tone}>{words}</Badge>;
}

/** Without the generalisation variables, which mean nothing to whoever has not read the derivation. */
function withOwnColumns(execution: Execution): Execution {
  const { rows, columns, variables } = execution;
  const cut = rows.map((row) => ({ ...row, values: row.values.slice(0, variables) }));
  return { ...execution, columns: columns.slice(0, variables), rows: cut };
}

/** For a class that has yet to guess the invariant. */
function unchecked(execution: Execution): Execution {
  const rows = execution.rows.map((row) => (row.line === null ? row : { ...row, holds: null }));
  return { ...execution, rows };
}
