import { useRef } from "preact/hooks";
import { Badge, type Tone } from "../controls/badge.tsx";
import { Errors } from "../controls/message.tsx";
import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import type { Ending, Execution, ReplyOf } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { Name, Sentence } from "../math/formula.tsx";
import { ExecutionTable } from "../pictures/execution.tsx";
import { type Entries, lookUp, type State, type Update, withEntry } from "../state/state.ts";
import { ownInvariants } from "./own-invariants.ts";
import { useFit } from "./use-fit.ts";
import { Watched } from "./watched.tsx";

/** Small enough to follow, and large enough for a loop to turn. Links that leave an input out rely on it. */
const FIRST_VALUE = "3";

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
  const inputs: Entries = (reading?.inputs ?? []).map((name) => [
    name,
    lookUp(state.inputs, name) ?? FIRST_VALUE,
  ]);
  const loops = reading?.loops ?? [];
  const own = ownInvariants(state, loops);
  const run = useAnswer<"execute">({
    kind: "execute",
    source: state.source,
    invariants: own,
    inputs: inputs.map(([name, value]) => [name, value.trim() || "0"]),
    choices: reading?.locals ? state.choices.split(/[\s,]+/).filter(Boolean) : [],
  });
  const whole = run.refusal ? undefined : run.reply?.execution;
  const execution = whole && state.guess ? unaided(whole) : whole;
  const page = useRef<HTMLDivElement>(null);
  useFit(page, state.present, [whole, state.guess]);
  return (
    <Scroller class="sheet" label="Run" element={page}>
      <article class="step" aria-busy={run.status === "working"}>
        <h2>Run the program</h2>
        <div class="inputs">
          {inputs.map(([name, value]) => (
            <label key={name}>
              <Name name={name} /> =
              <input
                inputMode="numeric"
                aria-label={`Value of ${name}`}
                value={value}
                onInput={(event) =>
                  update({ inputs: withEntry(state.inputs, name, event.currentTarget.value) })
                }
              />
            </label>
          ))}
          {reading?.locals && (
            <label>
              Locals, in order of entry
              <input
                placeholder="0, 0"
                value={state.choices}
                onInput={(event) => update({ choices: event.currentTarget.value })}
              />
            </label>
          )}
        </div>
        <div role="status">
          <Progress work={run}>
            {execution && (
              <p class="verdict">
                <Outcome {...execution} /> <Sentence text={execution.summary} />
              </p>
            )}
          </Progress>
        </div>
        {run.refusal?.kind === "badPart" && <p>Your own invariant cannot be read:</p>}
        <Errors diagnostics={run.diagnostics} />
        {execution && !state.guess && loops.length > 0 && (
          <Watched execution={execution} loops={loops} own={own} />
        )}
        <div class="picture">{execution && <ExecutionTable {...execution} />}</div>
      </article>
    </Scroller>
  );
}

function Outcome({ ending, rows }: Execution) {
  const breaksInvariant = ending === "satisfied" && rows.some((row) => row.holds === false);
  const [tone, words]: [Tone, string] = breaksInvariant
    ? ["unsure", "The invariant fails"]
    : ENDINGS[ending];
  return <Badge tone={tone}>{words}</Badge>;
}

/** The program's own variables alone, for a class that has yet to guess the invariant. */
function unaided(execution: Execution): Execution {
  const rows = execution.rows.map((row) => ({
    ...row,
    values: row.values.slice(0, execution.variables),
    holds: row.line === null ? row.holds : null,
  }));
  return { ...execution, columns: execution.columns.slice(0, execution.variables), rows };
}
