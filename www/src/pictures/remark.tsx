import { Badge, type Tone } from "../controls/badge.tsx";
import { Message } from "../controls/message.tsx";
import type { Remark, Standing, Text } from "../engine/types.ts";
import { Maths } from "../math/formula.tsx";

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
      <Advice text={text} />
    </p>
  );
}

/** A sentence whose formulas are mathematics, or else code in the program's language. */
export function Advice({ text }: { text: Text }) {
  return (
    <>
      {text.map((piece, index) =>
        typeof piece === "string" ? (
          <Message key={index} text={piece} />
        ) : (
          <Maths key={index} formula={piece} />
        ),
      )}
    </>
  );
}
