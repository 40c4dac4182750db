import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ask, isQuick, isRefusal } from "./ask.ts";
import { Unavailable } from "./assets.ts";
import { together, withStages } from "./calm.ts";
import type { Diagnostic, Kind, QuestionOf, Refusal, Reply, ReplyTo } from "./types.ts";
import { clearSuspicion, isSuspect, markedWhileLong } from "./unfinished.ts";

/** A changed question waits this long, in case the next keystroke changes it again. */
const PAUSE_MS = 70;

export type Status = "working" | "done" | "stopped" | "crashed" | "unavailable" | "held";

export interface Work {
  status: Status;
  /** The stage that long work has reached, or the message of a crash. */
  detail: string;
  stop(): void;
  retry(): void;
}

export interface Answer<K extends Kind> extends Work {
  /** The latest reply that was no refusal. It stays while the next is awaited, to spare a flicker. */
  reply: Extract<Reply, { kind: K }> | undefined;
  /** Whether `reply` answers the present question. */
  fresh: boolean;
  /** The engine's latest word, if that was a refusal. */
  refusal: Refusal | undefined;
  diagnostics: Diagnostic[];
}

interface Progress {
  key: string;
  status: Status;
  detail: string;
}

/** Keeps a question answered as it changes, cancelling work that is no longer wanted. */
export function useAnswer<K extends Kind>(question: QuestionOf<K> | null): Answer<K> {
  const key = JSON.stringify(question);
  const [progress, setProgress] = useState<Progress>();
  const [reply, setReply] = useState<Answer<K>["reply"]>();
  const [refusal, setRefusal] = useState<Refusal>();
  const [attempt, setAttempt] = useState(0);
  const running = useRef<AbortController | null>(null);
  const report = (status: Status, detail = "") => setProgress({ key, status, detail });

  const start = (asked: QuestionOf<K>, { signal }: AbortController) => {
    const source = "source" in asked && !isQuick(asked.kind) ? String(asked.source) : undefined;
    if (source !== undefined && isSuspect(source)) return report("held");
    const show = (stage: string) => signal.aborted || report("working", stage);
    const work = together(withStages(show, (onStage) => ask<K>(asked, { signal, onStage })));
    const accept = (answer: ReplyTo<K>) => {
      if (signal.aborted) return;
      setRefusal(isRefusal(answer) ? answer : undefined);
      if (!isRefusal(answer)) setReply(answer);
      report("done");
    };
    const fail = (error: Error) =>
      signal.aborted ||
      report(error instanceof Unavailable ? "unavailable" : "crashed", error.message);
    (source === undefined ? work : markedWhileLong(source, work)).then(accept, fail);
  };

  useLayoutEffect(() => {
    if (!question || (progress?.key === key && progress.status === "done")) return undefined;
    const controller = new AbortController();
    const isFirst = running.current === null;
    running.current = controller;
    const timer = setTimeout(() => start(question, controller), isFirst ? 0 : PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, attempt]);

  const present = progress?.key === key ? progress : undefined;
  const status = question ? (present?.status ?? "working") : "done";
  return {
    status,
    detail: present?.detail ?? "",
    reply,
    fresh: present?.status === "done" && !refusal,
    refusal,
    diagnostics: refusal?.diagnostics ?? [],
    stop() {
      running.current?.abort();
      report("stopped");
    },
    retry() {
      clearSuspicion();
      report("working");
      setAttempt(attempt + 1);
    },
  };
}
