/** The dialogs, and the views but the derivation: all are fetched after the first step. */

import { Progress } from "../controls/progress.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { About } from "../dialogs/about.tsx";
import { Drafts } from "../dialogs/drafts.tsx";
import { Export } from "../dialogs/export.tsx";
import { Gallery } from "../dialogs/gallery.tsx";
import { Share } from "../dialogs/share.tsx";
import type { Answer } from "../engine/use-answer.ts";
import type { Session } from "../state/session.ts";
import { BenchView } from "../views/bench.tsx";
import { CompareView } from "../views/compare.tsx";
import { RunView } from "../views/run.tsx";
import { TryView } from "../views/try.tsx";
import { Welcome } from "../views/welcome.tsx";

export { Justification } from "../dialogs/justification.tsx";

export const PANELS = {
  gallery: Gallery,
  drafts: Drafts,
  export: Export,
  share: Share,
  about: About,
};

export function OtherView(props: { session: Session; reading: Answer<"read"> }) {
  const { state, update } = props.session;
  const { reply, refusal } = props.reading;
  if (!state.source.trim() && state.view !== "bench") {
    return (
      <Scroller class="sheet" label="Getting started">
        <Welcome update={update} />
      </Scroller>
    );
  }
  if (state.view === "compare") return <CompareView state={state} update={update} />;
  if (state.view === "bench") return <BenchView state={state} update={update} />;
  // The rest ask about the program's loops and inputs, so it has to be read first.
  if (!reply && !refusal) {
    return (
      <div class="verdict-bar" role="status">
        <Progress work={props.reading} />
      </div>
    );
  }
  return state.view === "try" ? (
    <TryView state={state} update={update} loops={reply?.loops} />
  ) : (
    <RunView state={state} update={update} reading={reply} />
  );
}
