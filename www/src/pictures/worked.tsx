import { createContext } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { Icon } from "../controls/icon.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Judgement, Worked, WorkedLine, WorkedPath } from "../engine/types.ts";
import { Maths, Sentence } from "../math/formula.tsx";
import { marking } from "../math/marks.ts";

/** Later paths start folded once this many lines are on show. */
const OPEN_LINES = 16;

/** The worked proofs of the requirements on show, once they have arrived. */
export const Workings = createContext<Worked[] | undefined>(undefined);

export function useWorked({ requirement, loop }: Judgement): Worked | undefined {
  const isIts = (each: Worked) => each.requirement === requirement && each.loop === loop;
  return useContext(Workings)?.find((each) => isIts(each) && each.paths.length > 0);
}

/** A requirement's proof: path by path, and on each path conjunct by conjunct. */
export function WorkedProof({ paths, omitted }: Worked) {
  const own = paths.filter((path) => !path.isDemanded);
  const checks = paths.filter((path) => path.isDemanded);
  const [only] = paths.length === 1 ? own : [];
  if (only)
    return (
      <div class="worked">
        <PathProof {...only} />
      </div>
    );
  return (
    <div class="worked">
      <Paths paths={own.length > 0 ? own : checks} />
      {own.length > 0 && checks.length > 0 && (
        <details>
          <summary>
            {LABELS.NO_FAULTS} ({checks.length})
          </summary>
          <div class="checks">
            <Paths paths={checks} />
          </div>
        </details>
      )}
      {omitted > 0 && (
        <p class="muted">
          {omitted} {LABELS.NOT_WORKED}
        </p>
      )}
    </div>
  );
}

function Paths({ paths }: { paths: WorkedPath[] }) {
  let shown = 0;
  return (
    <>
      {paths.map((path, index) => {
        shown += path.calculations.flatMap((each) => each.lines).length + path.given.length;
        return (
          <details key={index} open={index === 0 || shown <= OPEN_LINES}>
            <summary>
              <Sentence text={path.title} />
            </summary>
            <PathProof {...path} />
          </details>
        );
      })}
    </>
  );
}

function PathProof({ given, calculations }: WorkedPath) {
  return (
    <div class="path-proof">
      {given.length > 0 && (
        <ol class="lines given" aria-label="Hypotheses">
          {given.map(({ formula, origin }, index) => (
            <li key={index}>
              <span class="margin">({index + 1})</span>
              <Maths formula={formula} block />
              <span class="reason">{origin}</span>
            </li>
          ))}
        </ol>
      )}
      {calculations.map(({ conjunct, lines }, index) => (
        <ol class="lines" key={index} aria-label="Calculation">
          {lines[0]?.formula?.ascii !== conjunct.ascii && (
            <li class="aim">
              <span class="margin">{LABELS.SHOW}</span>
              <Maths formula={conjunct} block />
              <span class="reason">{LABELS.AFTER_ASSIGNMENTS}</span>
            </li>
          )}
          {lines.map((line, place) => (
            <Line key={place} line={line} isSubstituted={place === 0 && line.reason.length > 0} />
          ))}
        </ol>
      ))}
    </div>
  );
}

function Line({ line, isSubstituted }: { line: WorkedLine; isSubstituted: boolean }) {
  const { move, depth, formula, changed, reason } = line;
  const marks = useMemo(() => marking(changed, "changed"), [changed]);
  const isAim = move === "show" && !isSubstituted;
  return (
    <li data-move={move} class={isAim ? "aim" : ""} style={{ "--depth": depth }}>
      <span class="margin">{isSubstituted ? <Sign of="↦" means="becomes" /> : margin(line)}</span>
      {move === "case" && <span class="case-word">{LABELS.IN_CASE}</span>}
      {formula && <Maths formula={formula} marks={marks} block />}
      {reason.length > 0 && (
        <span class="reason">
          <Sentence text={reason} />
        </span>
      )}
    </li>
  );
}

function margin({ move, number }: WorkedLine) {
  switch (move) {
    case "show":
    case "part":
      return LABELS.SHOW;
    case "same":
      return <Sign of="⇔" means="is equivalent to" />;
    case "enough":
      return <Sign of="⇒" means="follows from" isMirrored />;
    case "case":
    case "fact":
    case "suppose":
      return number === null ? "" : `(${number})`;
    case "done":
    case "leap":
      return (
        <span role="img" aria-label="true">
          <Icon name="yes" />
        </span>
      );
  }
}

function Sign({ of, means, isMirrored }: { of: string; means: string; isMirrored?: boolean }) {
  return (
    <span
      class={isMirrored ? "link-sign mirrored" : "link-sign"}
      role="img"
      aria-label={means}
      title={means}
    >
      {of}
    </span>
  );
}
