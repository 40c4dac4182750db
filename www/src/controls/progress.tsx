import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Work } from "../engine/use-answer.ts";
import { Badge } from "./badge.tsx";

/** Work that ends sooner than this is not worth a word. */
const NOTICEABLE_MS = 300;

const NOT_FETCHED = "The site may have been updated, or the network is down. Your text is kept.";

/** Says what became of work that has no answer yet. Otherwise it shows its children. */
export function Progress({ work, children }: { work: Work; children?: ComponentChildren }) {
  const isWorking = work.status === "working";
  const [isLong, setLong] = useState(false);
  useEffect(() => {
    if (!isWorking) return setLong(false);
    const timer = setTimeout(() => setLong(true), NOTICEABLE_MS);
    return () => clearTimeout(timer);
  }, [isWorking]);

  if (work.status === "done" || (isWorking && !isLong)) return <>{children}</>;
  const [title, message, action, onClick] = describe(work);
  return (
    <p class="progress">
      {isWorking ? <progress aria-label={title} /> : <Badge tone="warning">{title}</Badge>}
      <span>{message}</span>
      <button type="button" onClick={onClick}>
        {action}
      </button>
    </p>
  );
}

/** Takes the place of a part of the page that has not arrived. */
export function Missing({ what, hasFailed }: { what: string; hasFailed: boolean }) {
  if (!hasFailed) {
    return (
      <p class="progress" aria-busy="true">
        <progress aria-label="Loading" /> Loading
      </p>
    );
  }
  return (
    <p class="progress" role="alert">
      <Badge tone="warning">{what} did not load</Badge>
      <span>{NOT_FETCHED}</span>
      <button type="button" onClick={() => location.reload()}>
        Reload
      </button>
    </p>
  );
}

function describe({ status, detail, stop, retry }: Work): [string, string, string, () => void] {
  switch (status) {
    case "stopped":
      return ["Stopped", "There is no answer for this text.", "Run again", retry];
    case "held":
      return [
        "Not started",
        "This program was still running when the page last closed. Edit it, or run it again.",
        "Run again",
        retry,
      ];
    case "crashed":
      return [
        "The engine crashed",
        `It has been restarted, and your text is kept. (${detail})`,
        "Run again",
        retry,
      ];
    case "unavailable":
      return ["The engine did not load", NOT_FETCHED, "Reload", () => location.reload()];
    default:
      return ["Working", detail ? `Working: ${detail}` : "Working", "Stop", stop];
  }
}
