import type { Outline, Role } from "../engine/types.ts";
import { Sentence } from "../math/formula.tsx";

const NOTES: Partial<Record<Role, string>> = {
  invariant: "invariant",
  consequence: "follows",
  frame: "untouched by the loop",
};

export function OutlinePicture({ lines }: Outline) {
  return (
    <ol class="outline" aria-label="Proof outline">
      {lines.map(({ indent, role, text }, index) => (
        <li key={index} data-role={role} style={{ "--indent": indent }}>
          <span class="line">
            {role !== "code" && "{\u00a0"}
            <Sentence text={text} />
            {role !== "code" && "\u00a0}"}
          </span>
          {NOTES[role] && <span class="label">{NOTES[role]}</span>}
        </li>
      ))}
    </ol>
  );
}
