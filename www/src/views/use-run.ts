import { useMemo } from "preact/hooks";
import type { Options } from "../engine/types.ts";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { optionsOf, type State } from "../state/state.ts";
import { counterpart, isParted, stepNamed } from "../state/step-name.ts";

/**
 * The run that the state's step is in. A link of the first release may name a step of a route that
 * the automatic method no longer takes, and then the engine is asked to take that route once more.
 */
export function useRun(
  state: State,
  isWanted: boolean,
): { answer: Answer<"verify">; options: Options } {
  const { source, step, route } = state;
  const options = optionsOf(state);
  const answer = useAnswer<"verify">(isWanted ? { kind: "verify", source, options } : null);
  const today = answer.fresh ? answer.reply?.derivation : undefined;
  const isAstray = useMemo(
    () => route === 1 && today && step && isParted(today, stepNamed(today.steps, step)),
    [route, today, step],
  );

  const earlier: Options = { ...options, method: "guess" };
  const first = useAnswer<"verify">(isAstray ? { kind: "verify", source, options: earlier } : null);
  const steps = first.fresh ? first.reply?.derivation.steps : undefined;
  const isMissing = useMemo(
    () => steps && step && counterpart(steps, step) === undefined,
    [steps, step],
  );
  if (!isAstray || isMissing) return { answer, options };
  return { answer: first.fresh ? first : { ...first, reply: undefined }, options: earlier };
}
