import { useState } from "preact/hooks";
import { CopyButton } from "../controls/copy-button.tsx";
import { isOfflineCopy } from "../engine/assets.ts";
import { OFFLINE_FILE } from "../offline.ts";
import { useLink } from "../state/use-link.ts";
import type { PanelProps } from "./panel.ts";

export function Share({ session }: PanelProps) {
  const [present, setPresent] = useState(false);
  const [guess, setGuess] = useState(session.state.guess);
  const state = { ...session.state, present, guess };
  const { link, problem } = useLink(state);
  const embedded = useLink({ ...state, embed: true }).link;
  return (
    <>
      <p>The link holds the program, the method, the view and this very step. No server sees it.</p>
      <p>
        <Switch label="Open as a presentation" isOn={present} onChange={setPresent} />
        <Switch label="Hide each outcome until it is guessed" isOn={guess} onChange={setGuess} />
      </p>
      {problem && <p class="error">There is no link to this program. {problem}</p>}
      {link && <Copyable label="Link" text={link} action="Copy link" />}
      {embedded && (
        <Copyable
          label="For slides and course pages"
          text={frame(embedded)}
          action="Copy embed code"
        />
      )}
      <h3>Without a network</h3>
      <Offline />
    </>
  );
}

function Offline() {
  if (isOfflineCopy())
    return <p>This is the offline copy, so its links work on this computer only.</p>;
  if (import.meta.env.DEV) {
    return (
      <p>
        <code>make site</code> writes the whole playground as one file, <code>{OFFLINE_FILE}</code>.
      </p>
    );
  }
  return (
    <p>
      <a href={OFFLINE_FILE} download>
        Download the playground as one file
      </a>
      . It opens from disk, and takes the same links.
    </p>
  );
}

function Switch(props: { label: string; isOn: boolean; onChange(isOn: boolean): void }) {
  return (
    <label class="switch">
      <input
        type="checkbox"
        checked={props.isOn}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

function Copyable({ label, text, action }: { label: string; text: string; action: string }) {
  return (
    <div class="copyable">
      <label class="field">
        {label}
        <input readOnly value={text} onFocus={(event) => event.currentTarget.select()} />
      </label>
      <CopyButton text={text} label={action} />
    </div>
  );
}

function frame(link: string): string {
  const address = link.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  return `<iframe src="${address}" title="Loopstill" width="100%" height="640" allow="clipboard-write"></iframe>`;
}
