import { useLayoutEffect } from "preact/hooks";
import { type Answer, useAnswer } from "../engine/use-answer.ts";
import type { Session } from "../state/session.ts";
import { programOf } from "../state/state.ts";

/** What the engine can tell even of a text that it cannot read: its language and its functions. */
export function useSurvey(session: Session): Answer<"survey"> {
  const survey = useAnswer<"survey">({ kind: "survey", ...programOf(session.state) });
  const reply = survey.fresh ? survey.reply : undefined;
  useLayoutEffect(() => {
    if (!reply) return;
    session.noteDetected(reply.detected);
    // The chosen function may have been renamed or deleted.
    const chosen = session.state.function;
    const isGone = chosen && reply.functions.length > 0 && !reply.functions.includes(chosen);
    if (isGone) session.update({ function: "" });
  });
  return survey;
}
