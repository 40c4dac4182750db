import { type Answer, useAnswer } from "../engine/use-answer.ts";
import { UNSTATED } from "../state/link.ts";
import { optionsOf } from "../state/state.ts";

/** What Loopstill finds for a program with its usual options, whichever method is chosen. */
export function useFound(source: string, isWanted: boolean): Answer<"verify"> {
  return useAnswer<"verify">(
    isWanted ? { kind: "verify", source, options: optionsOf(UNSTATED) } : null,
  );
}
