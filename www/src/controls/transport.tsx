import { useLayoutEffect, useState } from "preact/hooks";
import { Icon, IconButton } from "./icon.tsx";
import { isShortcut, isTyping, isWithin } from "./keys.ts";
import type { Stepper } from "./use-stepper.ts";
import { useWindowEvent } from "./use-window-event.ts";

const PLAY_MS = 2000;

interface Props {
  stepper: Stepper;
  /** What one position is called: a step, or a round. */
  unit: string;
  /** What a screen reader hears on arriving here. */
  announcement: string;
  /** Whether a clicker's keys step too. */
  clicker: boolean;
  /** Where the next approximation appears; null if there is none left. */
  nextApproximation?: number | null;
  /** The number of the first position; an opening that is no step has 0. */
  first?: number;
  /** What to show in place of the position's number. */
  position?: string;
}

/** The buttons, the slider and the keys that move through a run. */
export function Transport(props: Props) {
  const { stepper, unit, announcement, clicker, nextApproximation, first = 1, position } = props;
  const { index, count, go, forward, isFinished } = stepper;
  const [playing, setPlaying] = useState(false);
  // An ordinary effect is cleaned up a frame late, and could take one more step after Pause.
  useLayoutEffect(() => {
    if (!playing || isFinished) return setPlaying(false);
    const timer = setTimeout(forward, PLAY_MS);
    return () => clearTimeout(timer);
  }, [playing, index, isFinished, stepper.concealed]);

  useWindowEvent("keydown", (event) => {
    const action = actionFor(event, stepper, clicker);
    if (!action) return;
    event.preventDefault();
    setPlaying(false);
    action();
  });

  const play = () => {
    if (!playing && isFinished) go(0);
    setPlaying(!playing);
  };
  const atStart = index === 0;
  return (
    <div class="transport">
      <div class="transport-buttons">
        <IconButton icon="first" label={`First ${unit}`} inactive={atStart} onClick={() => go(0)} />
        <IconButton
          icon="previous"
          label={`Previous ${unit}`}
          inactive={atStart}
          onClick={() => go(index - 1)}
        />
        <button
          type="button"
          class="primary next"
          aria-label={`Next ${unit}`}
          aria-disabled={isFinished}
          onClick={isFinished ? undefined : forward}
        >
          Next
          <Icon name="next" />
        </button>
        {nextApproximation !== undefined && (
          <IconButton
            icon="skip"
            label="Next approximation"
            inactive={nextApproximation === null}
            onClick={() => go(nextApproximation ?? index)}
          />
        )}
        <IconButton
          icon="last"
          label={`Last ${unit}`}
          inactive={index === count - 1}
          onClick={() => go(count - 1)}
        />
        <IconButton
          icon={playing ? "pause" : "play"}
          label={playing ? "Pause" : "Play"}
          onClick={play}
        />
      </div>
      <input
        type="range"
        aria-label={`Choose a ${unit}`}
        min={first}
        max={count - 1 + first}
        value={index + first}
        onInput={(event) => go(event.currentTarget.valueAsNumber - first)}
      />
      <span class="position">{position ?? `${index + first} / ${count - 1 + first}`}</span>
      <p class="unseen" aria-live="polite" aria-atomic="true">
        {announcement}
      </p>
    </div>
  );
}

function actionFor(event: KeyboardEvent, { index, count, go, forward }: Stepper, clicker: boolean) {
  if (!isShortcut(event)) return undefined;
  const { key, shiftKey } = event;
  const back = () => go(index - 1);
  // A clicker works even if the lecturer has left the cursor in the program.
  if (clicker && key === "PageUp") return back;
  if (clicker && key === "PageDown") return forward;
  if (isTyping(event)) return undefined;
  if (clicker && key === " " && !isWithin(event, "button, summary"))
    return shiftKey ? back : forward;
  const keys: Record<string, () => void> = {
    ArrowLeft: back,
    ArrowRight: forward,
    Home: () => go(0),
    End: () => go(count - 1),
  };
  return shiftKey ? undefined : keys[key];
}
