import { isTyping } from "../controls/keys.ts";
import { useWindowEvent } from "../controls/use-window-event.ts";
import { exampleWith, OPENING } from "../state/gallery.ts";
import type { Session } from "../state/session.ts";
import { withPlainLineEndings } from "../state/state.ts";

/** Says what the page is for until the visitor has a program of their own, and takes one pasted anywhere. */
export function Invitation({ session }: { session: Session }) {
  useWindowEvent("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (!text?.trim() || isTyping(event) || document.querySelector("dialog[open]")) return;
    session.edit(withPlainLineEndings(text));
    session.update({ view: "steps", step: null });
  });
  if (!exampleWith(session.state.source)) return null;
  return (
    <aside class="invitation" aria-label="What this page is for">
      Loopstill finds a loop's invariant and proves it, step by step.{" "}
      <button
        type="button"
        class="link"
        onClick={() => session.open({ ...OPENING, source: "", languageFrom: "text" })}
      >
        Paste your own
      </button>{" "}
      in Python, C or Dafny.
    </aside>
  );
}
