import { useState } from "preact/hooks";
import { shortened } from "../math/linear.ts";
import { type Draft, deleteDraft, listDrafts } from "../state/drafts.ts";
import { LANGUAGE } from "../state/languages.ts";
import type { PanelProps } from "./panel.ts";

export function Drafts({ session, onClose }: PanelProps) {
  const [drafts, setDrafts] = useState(listDrafts);
  const restore = (draft: Draft) => {
    session.restore(draft);
    onClose();
  };
  const remove = (draft: Draft) => {
    deleteDraft(draft);
    setDrafts(listDrafts());
  };
  return (
    <>
      <p class="muted">
        Whatever you edit is kept here, in this browser only.
        {drafts.length === 0 && " There is nothing yet."}
      </p>
      {drafts.map((draft) => (
        <div class="card draft" key={draft.key}>
          <pre>{shortened(draft.source.trim(), 400)}</pre>
          {draft.invariants.map(([loop, text]) => (
            <p key={loop}>
              Your invariant: <code>{shortened(text, 100)}</code>
            </p>
          ))}
          <p class="buttons">
            <button type="button" class="primary" onClick={() => restore(draft)}>
              Restore
            </button>
            <button type="button" onClick={() => remove(draft)}>
              Delete
            </button>
            <span class="muted">
              {LANGUAGE[draft.language].name}, {new Date(draft.saved).toLocaleString()}
            </span>
          </p>
        </div>
      ))}
    </>
  );
}
