import { useMemo } from "preact/hooks";
import { Choice } from "../controls/choice.tsx";
import { Icon, IconButton } from "../controls/icon.tsx";
import { isShortcut, isTyping } from "../controls/keys.ts";
import { useWindowEvent } from "../controls/use-window-event.ts";
import { PANEL_TITLES, type Panel } from "../dialogs/panel.ts";
import type { Method } from "../engine/types.ts";
import type { Session } from "../state/session.ts";
import { useLink } from "../state/use-link.ts";
import { useClickerScrolling } from "./use-clicker-scrolling.ts";

const METHODS: [Method | "compare", string][] = [
  ["auto", "Automatic"],
  ["paper", "Hamilton's method"],
  ["derive", "Deriving"],
  ["distil", "As a function"],
  ["iteration", "Induction-iteration"],
  ["compare", "Compare"],
];

interface Props {
  session: Session;
  onOpen(panel: Panel): void;
}

export function Header({ session, onOpen }: Props) {
  const { state } = session;
  const masthead = useMemo(
    () => <Masthead session={session} onOpen={onOpen} />,
    [state.view, state.method],
  );
  if (state.embed) return <EmbedHeader session={session} />;
  return state.present ? <PresentHeader session={session} /> : masthead;
}

function Masthead({ session: { state, update }, onOpen }: Props) {
  const choose = (method: Method | "compare") =>
    update(method === "compare" ? { view: "compare" } : { method, view: "steps", step: null });
  const chosen = state.view === "compare" ? "compare" : state.method;
  const opener = (panel: Panel) => (
    <button type="button" aria-haspopup="dialog" onClick={() => onOpen(panel)}>
      {PANEL_TITLES[panel]}
      {panel === "gallery" && <Icon name="down" />}
    </button>
  );
  return (
    <header class="masthead">
      <h1>Loopstill</h1>
      {opener("gallery")}
      <Choice label="Method" options={METHODS} chosen={chosen} onChoose={choose} />
      <select
        class="methods"
        aria-label="Method"
        value={chosen}
        onChange={(event) => choose(METHODS[event.currentTarget.selectedIndex]?.[0] ?? chosen)}
      >
        {METHODS.map(([method, name]) => (
          <option key={method} value={method}>
            {name}
          </option>
        ))}
      </select>
      <div class="actions">
        {opener("about")}
        <button type="button" onClick={() => update({ present: true })}>
          Present
        </button>
        {opener("export")}
        {opener("share")}
      </div>
    </header>
  );
}

function PresentHeader({ session: { state, update } }: { session: Session }) {
  const stop = () => update({ present: false, guess: false });
  useWindowEvent("keydown", (event) => {
    if (!isShortcut(event)) return;
    if (event.key === "Escape" && !event.defaultPrevented) stop();
    if (event.key.toLowerCase() === "g" && !isTyping(event)) update({ guess: !state.guess });
  });
  useClickerScrolling();
  // A button that kept focus after a mouse click would take the clicker's Space.
  useWindowEvent("click", ({ detail }) => {
    if (detail > 0 && document.activeElement instanceof HTMLButtonElement)
      document.activeElement.blur();
  });
  return (
    <header class="corner">
      <h1>Loopstill</h1>
      <button
        type="button"
        aria-pressed={state.guess}
        onClick={() => update({ guess: !state.guess })}
      >
        Hide outcomes
      </button>
      <IconButton icon="no" label="Stop presenting" onClick={stop} />
    </header>
  );
}

function EmbedHeader({ session }: { session: Session }) {
  const { link } = useLink({ ...session.state, embed: false, present: false });
  return (
    <header class="corner">
      <h1>Loopstill</h1>
      {link && (
        <a href={link} target="_blank" rel="noopener">
          Open in full
        </a>
      )}
    </header>
  );
}
