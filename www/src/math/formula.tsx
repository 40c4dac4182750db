import { useContext, useMemo } from "preact/hooks";
import { CopyButton } from "../controls/copy-button.tsx";
import { Message } from "../controls/message.tsx";
import type { Formula, Text } from "../engine/types.ts";
import { displayName, spoken } from "./linear.ts";
import { Colours, colourOf, type Marks, NO_MARKS } from "./marks.ts";
import { ShowsNesting, withNesting } from "./nesting.ts";
import { typeset } from "./typeset.ts";

/** A formula of more symbols than this is set in smaller type, and listed by its size alone. */
export const LONG = 60;

interface Props {
  formula: Formula;
  marks?: Marks;
}

/** A formula in a sentence, or with `block` on lines of its own. */
export function Maths({ formula, marks = NO_MARKS, block = false }: Props & { block?: boolean }) {
  const colours = useContext(Colours);
  const showsNesting = useContext(ShowsNesting);
  return useMemo(() => {
    const tree = showsNesting ? withNesting(formula.tree) : formula.tree;
    return (
      <span
        class={block ? "math block" : "math"}
        role="math"
        aria-label={spoken([formula])}
        data-ascii={formula.ascii}
        ref={(box) => {
          if (box) typeset(box, tree, { marks, colours }, block);
        }}
      />
    );
  }, [formula, marks, colours, block, showsNesting]);
}

/** A displayed formula, with a button that copies it. */
export function Display({ formula, marks }: Props) {
  return (
    <div class={formula.size > LONG ? "display long" : "display"}>
      <Maths formula={formula} marks={marks} block />
      <CopyButton text={formula.ascii} label="Copy as ASCII" compact />
    </div>
  );
}

/** Words with formulas among them, and with code between backticks. */
export function Sentence({ text }: { text: Text }) {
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

export function Conjunction({ parts, block }: { parts: Formula[]; block?: boolean }) {
  const isLoose = ({ tree }: Formula) =>
    parts.length > 1 && ["connective", "binder", "if", "case"].includes(tree.kind);
  const formula = useMemo(() => {
    if (parts[0] && parts.length === 1) return parts[0];
    const children = parts.map((part) => ({ ...part.tree, bracketed: isLoose(part) }));
    return {
      ascii: parts.map((part) => (isLoose(part) ? `(${part.ascii})` : part.ascii)).join(" /\\ "),
      size: parts.reduce((sum, part) => sum + part.size, 0),
      tree: { kind: "connective" as const, label: "∧", bracketed: false, children },
    };
  }, [parts]);
  return <Maths formula={formula} block={block} />;
}

export function Name({ name }: { name: string }) {
  return (
    <span class="math">
      <var class={colourOf(useContext(Colours), name)}>{displayName(name)}</var>
    </span>
  );
}
