import type { LoopHead } from "../engine/types.ts";
import { Conjunction } from "../math/formula.tsx";
import { useFound } from "./use-found.ts";

interface Props {
  source: string;
  loops: LoopHead[];
  own: (string | null)[];
}

/** The invariant that a run checks at each loop: the user's, else the written one, else Loopstill's. */
export function Watched({ source, loops, own }: Props) {
  // The engine searches around the user's invariants, and may then find others than it does alone.
  const isUnaided = own.every((text) => text === null);
  const answer = useFound(source, isUnaided && loops.some((loop) => loop.written === null));

  const describe = ({ written }: LoopHead, index: number) => {
    const text = own[index] ?? written;
    if (text !== null) {
      const origin = own[index] ? "your own invariant" : "the invariant in the program";
      return [`checks ${origin}: `, <code key="text">{text}</code>];
    }
    if (!isUnaided || !answer.reply) return "checks the invariant that Loopstill finds, if any.";
    const found = answer.reply.derivation.invariants[index];
    if (!found) return "checks nothing: it has no invariant, and Loopstill has found none.";
    return [
      "checks the invariant that Loopstill found: ",
      <Conjunction key="found" parts={found} />,
    ];
  };
  return (
    <ul aria-label="Invariants checked" aria-busy={answer.status === "working"}>
      {loops.map((loop, index) => (
        <li key={index}>
          Line {loop.span.line} {describe(loop, index)}
        </li>
      ))}
    </ul>
  );
}
