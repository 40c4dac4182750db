import { saveFile } from "../editor/files.ts";
import { shortened } from "../math/linear.ts";
import type { Draft } from "../state/drafts.ts";
import type { Session } from "../state/session.ts";

export function Notices({ session, onDrafts }: { session: Session; onDrafts(): void }) {
  const { problem, offer, state, isStorageFull } = session;
  const isOffering = offer && !state.present && !state.embed;
  if (!problem && !isOffering && !isStorageFull) return null;
  return (
    <aside aria-label="Notices">
      {problem && (
        <p class="notice problem">
          <span role="alert">{problem} Nothing was lost.</span>
          <button type="button" onClick={() => session.report(undefined)}>
            Dismiss
          </button>
        </p>
      )}
      {isStorageFull && (
        <p class="notice problem">
          <span role="alert">
            This browser’s storage is full, so your latest edits last only until the page closes.
          </span>
          <button type="button" onClick={() => saveFile(state)}>
            Save as a file
          </button>
          <button type="button" onClick={onDrafts}>
            Delete old drafts
          </button>
        </p>
      )}
      {isOffering && (
        <p class="notice">
          <span>
            Your earlier work is kept as a draft: <code>{titleOfDraft(offer)}</code>
          </span>
          <button type="button" onClick={() => session.restore(offer)}>
            Restore
          </button>
          <button type="button" onClick={session.decline}>
            Not now
          </button>
        </p>
      )}
    </aside>
  );
}

function titleOfDraft({ source }: Draft): string {
  return shortened(source.trim().replace(/\s+/g, " "), 44) || "(empty)";
}
