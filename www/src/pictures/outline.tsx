import { useContext, useState } from "preact/hooks";
import { LABELS } from "../engine/labels.ts";
import type { Outline, OutlineLine, Role } from "../engine/types.ts";
import { LONG, Sentence } from "../math/formula.tsx";
import { withSeparators } from "../math/linear.ts";
import { Actions } from "./context.ts";

/** A longer outline is shown this many lines at a time, so that drawing it never stalls the page. */
const LINES_AT_A_TIME = 150;

const NOTES: Partial<Record<Role, string>> = {
  invariant: LABELS.INVARIANT,
  consequence: LABELS.CONSEQUENCE,
  frame: LABELS.FRAME,
};

export function OutlinePicture({ lines }: Outline) {
  const isOnPaper = useContext(Actions) === undefined;
  const [count, setCount] = useState(isOnPaper ? lines.length : LINES_AT_A_TIME);
  return (
    <>
      <ol class="outline" aria-label="Proof outline">
        {lines.slice(0, count).map((line, index) => (
          <Line key={index} {...line} isOnPaper={isOnPaper} />
        ))}
      </ol>
      {count < lines.length && (
        <p>
          <button type="button" onClick={() => setCount(count + LINES_AT_A_TIME)}>
            Show more ({lines.length - count} lines are left)
          </button>
        </p>
      )}
    </>
  );
}

function Line({ indent, role, text, isOnPaper }: OutlineLine & { isOnPaper: boolean }) {
  const size = text.reduce((sum, part) => sum + (typeof part === "string" ? 0 : part.size), 0);
  const [isOpen, setOpen] = useState(isOnPaper || role === "code" || size <= 2 * LONG);
  return (
    <li data-role={role} style={{ "--indent": indent }}>
      <span class="line">
        {role !== "code" && "{\u00a0"}
        {isOpen ? (
          <Sentence text={text} />
        ) : (
          <button type="button" class="link" onClick={() => setOpen(true)}>
            Show {withSeparators(size)} symbols
          </button>
        )}
        {role !== "code" && "\u00a0}"}
      </span>
      {NOTES[role] && <span class="label">{NOTES[role]}</span>}
    </li>
  );
}
