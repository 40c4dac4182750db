import type { Execution, LoopHead } from "../engine/types.ts";
import { Conjunction } from "../math/formula.tsx";

interface Props {
  execution: Execution;
  loops: LoopHead[];
  own: (string | null)[];
}

/** The invariant that a run checks at each loop: the user's, else the written one, else Loopstill's. */
export function Watched({ execution, loops, own }: Props) {
  const describe = ({ written }: LoopHead, index: number) => {
    const text = own[index] ?? written;
    if (text !== null) {
      const origin = own[index] ? "your own invariant" : "the invariant in the program";
      return [`checks ${origin}: `, <code key="text">{text}</code>];
    }
    const found = execution.invariants[index];
    if (!found) return "checks nothing: it has no invariant, and Loopstill has found none.";
    return [
      "checks the invariant that Loopstill found: ",
      <Conjunction key="found" parts={found} />,
    ];
  };
  return (
    <ul aria-label="Invariants checked">
      {loops.map((loop, index) => (
        <li key={index}>
          Line {loop.span.line} {describe(loop, index)}
        </li>
      ))}
    </ul>
  );
}
