import { CHAPTERS, type Example } from "../state/gallery.ts";
import type { PanelProps } from "./panel.ts";

export function Gallery({ session, onClose }: PanelProps) {
  const open = (example: Example) => {
    session.open(example.state);
    onClose();
  };
  return (
    <div class="gallery">
      {CHAPTERS.map(({ title, examples }) => (
        <section key={title}>
          <h3 class="label">{title}</h3>
          {examples.map((example) => (
            <button
              type="button"
              key={example.name}
              aria-current={example.state.source === session.state.source}
              onClick={() => open(example)}
            >
              <b>{example.title}</b> <span class="muted">{example.teaches}</span>
            </button>
          ))}
        </section>
      ))}
    </div>
  );
}
