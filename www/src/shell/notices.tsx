import { shortened } from "../math/linear.ts";
import type { Draft } from "../state/drafts.ts";
import type { Session } from "../state/session.ts";

export function Notices({ session }: { session: Session }) {
  const { problem, offer, state } = session;
  const isOffering = offer && !state.present && !state.embed;
  if (!problem && !isOffering) return null;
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
