import { Badge, type Tone } from "../controls/badge.tsx";
import type { Remark, Standing } from "../engine/types.ts";
import { Sentence } from "../math/formula.tsx";

const TONES: Record<Exclude<Standing, "blank">, Tone> = {
  right: "yes",
  wrong: "no",
  undecided: "unsure",
};

/** What the engine makes of a student's attempt, in one line. */
export function RemarkLine({ standing, title, text }: Remark) {
  return (
    <p class="verdict">
      {standing === "blank" ? <b>{title}.</b> : <Badge tone={TONES[standing]}>{title}</Badge>}{" "}
      <Sentence text={text} />
    </p>
  );
}
