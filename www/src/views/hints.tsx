import { useLayoutEffect, useState } from "preact/hooks";
import { Progress } from "../controls/progress.tsx";
import type { Options, Own } from "../engine/types.ts";
import { useAnswer } from "../engine/use-answer.ts";
import { Sentence } from "../math/formula.tsx";
import { ValueTable } from "../pictures/parts.tsx";

interface Attempt {
  source: string;
  options: Options;
  own: Own;
}

interface Props {
  /** Absent while it cannot be read. */
  attempt: Attempt | undefined;
  index: number;
  /** Hears that the hints have grown. */
  onGrow(): void;
}

/** Hints about one loop's invariant. They stay while it is edited, until new ones are asked for. */
export function Hints({ attempt, index, onGrow }: Props) {
  const [asked, setAsked] = useState<{ attempt: Attempt; count: number }>();
  const answer = useAnswer<"hint">(asked ? { kind: "hint", ...asked.attempt, index } : null);
  const hints = answer.fresh ? (answer.reply?.hints ?? []) : [];
  const isPresent = JSON.stringify(asked?.attempt) === JSON.stringify(attempt);
  const count = isPresent ? (asked?.count ?? 0) : 0;
  const isSpent = !attempt || (count > 0 && count >= hints.length);
  const grow = () => {
    if (!isSpent) setAsked({ attempt, count: count + 1 });
  };
  useLayoutEffect(onGrow, [hints.length, asked]);
  return (
    <div class="hints" aria-busy={answer.status === "working"}>
      <div aria-live="polite">
        <Progress work={answer}>
          <ol class={isPresent ? "" : "earlier"} aria-label="Hints">
            {hints.slice(0, asked?.count).map(({ title, text, run }) => (
              <li key={title}>
                <span class="label">{title}</span>
                <p>
                  <Sentence text={text} />
                </p>
                {run && <ValueTable table={run} label="A real run, at each test of the guard" />}
              </li>
            ))}
          </ol>
        </Progress>
      </div>
      <button type="button" aria-disabled={isSpent} onClick={grow}>
        {count === 0 ? "Hint" : "Another hint"}
      </button>
    </div>
  );
}
