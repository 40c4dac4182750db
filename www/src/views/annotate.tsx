import { useState } from "preact/hooks";
import { exported } from "../editor/exports.ts";
import type { Session } from "../state/session.ts";

/** Writes the invariants into the program's own text, and then offers to take them out again. */
export function Annotate({ session, isNeeded }: { session: Session; isNeeded: boolean }) {
  const [done, setDone] = useState<{ before: string; after: string }>();
  const { source } = session.state;
  const annotate = async () => {
    try {
      const after = await exported(session.state, { format: "annotated", part: "all" });
      if (session.state.source !== source) return;
      setDone({ before: source, after });
      session.update({ source: after });
    } catch (error) {
      session.report(`The invariants were not written in. ${(error as Error).message}`);
    }
  };
  const undone = done?.after === source ? done.before : undefined;
  if (undone === undefined && !isNeeded) return null;
  return (
    <button
      type="button"
      class="link tool"
      onClick={undone === undefined ? annotate : () => session.update({ source: undone })}
    >
      {undone === undefined ? "Write into the program" : "Undo writing in"}
    </button>
  );
}
