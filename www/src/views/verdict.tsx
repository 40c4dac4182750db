import { Fragment } from "preact";
import { ResultBadge } from "../controls/badge.tsx";
import { Message } from "../controls/message.tsx";
import type { Diagnostic, Formula, ReplyOf } from "../engine/types.ts";
import { Conjunction, Sentence } from "../math/formula.tsx";
import { Outcome, Values } from "../pictures/parts.tsx";

/** Further loops' invariants are in the proof outline. */
const MOST_INVARIANTS = 3;
/** Invariants of more symbols than this are set smaller, and break between their conjuncts. */
const LONGEST_LINE = 36;

export function Verdict(reply: ReplyOf<"verify">) {
  return (
    <p class="verdict">
      <Outcome>
        <ResultBadge result={reply.run.verdict} /> <Grounds {...reply} />
      </Outcome>
    </p>
  );
}

export function Unreadable({ diagnostics }: { diagnostics: Diagnostic[] }) {
  const error = diagnostics.find((each) => each.severity === "error");
  return (
    <p class="verdict">
      <ResultBadge result="error" /> The program cannot be read yet
      {error && `: see line ${error.line}`}.
    </p>
  );
}

/** Whether each loop's invariant is just `True`. */
export function isNeedless(invariants: Formula[][]): boolean {
  return invariants.flat().every(({ ascii }) => ascii === "True");
}

function Grounds({ run, derivation, native }: ReplyOf<"verify">) {
  if (run.counterexample) {
    const inputs = derivation.steps
      .map(({ picture }) => picture)
      .findLast((picture) => picture.kind === "failingRun")?.inputs;
    if (!inputs?.length) return <>A run breaks the specification.</>;
    return (
      <>
        The specification fails for <Values state={inputs} />
      </>
    );
  }
  if (derivation.reason) return <Sentence text={derivation.reason} />;
  if (run.reason) return <Message text={run.reason} />;
  const { invariants } = derivation;
  if (invariants.length === 0) return <>There is no loop, so no invariant is needed.</>;
  if (isNeedless(invariants)) return <>No invariant is needed.</>;
  const isLong = invariants.flat().reduce((sum, { size }) => sum + size, 0) > LONGEST_LINE;
  return (
    <>
      {invariants.slice(0, MOST_INVARIANTS).map((conjuncts, index) => (
        <span class={isLong ? "found long" : "found"} key={index}>
          <span class="muted">
            {invariants.length > 1 ? `Line ${run.loops[index]?.line}:` : "Invariant:"}
          </span>{" "}
          {native ? (
            <Code text={run.loops[index]?.invariant ?? ""} openings={native[index] ?? []} />
          ) : (
            <Conjunction parts={conjuncts} block={isLong} />
          )}{" "}
        </span>
      ))}
      {invariants.length > MOST_INVARIANTS && `and ${invariants.length - MOST_INVARIANTS} more`}
    </>
  );
}

/** An invariant in the program's language. Its lines break between conjuncts before they do inside one. */
function Code({ text, openings }: { text: string; openings: string[] }) {
  const isCut = (opening: string) =>
    [" && ", " and "].some((and) => text.startsWith(opening + and));
  const cuts = [-1, ...openings.filter(isCut).map(({ length }) => length)];
  return (
    <code>
      {cuts.map((cut, index) => (
        <Fragment key={cut}>
          {index > 0 && " "}
          <span class="conjunct">{text.slice(cut + 1, cuts[index + 1])}</span>
        </Fragment>
      ))}
    </code>
  );
}
