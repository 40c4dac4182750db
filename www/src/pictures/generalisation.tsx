import { useContext } from "preact/hooks";
import { Scroller } from "../controls/scroller.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Generalised, Renaming, Side } from "../engine/types.ts";
import { Figure } from "../figures/figure.tsx";
import { Canvas, layOut, TermTree } from "../figures/term-tree.tsx";
import { Conjunction, Display, Maths, Name } from "../math/formula.tsx";
import { Colours, colourOf, keyOf, type Marks, NO_MARKS } from "../math/marks.ts";
import { Concealed } from "./context.ts";
import { Aftermath, FormulaRow, Ledger, Row } from "./parts.tsx";

export function GeneralisationPicture(generalised: Generalised) {
  const { left, right, result, variables } = generalised;
  const colours = useContext(Colours);
  const concealed = useContext(Concealed);
  const marks: Marks = new Map(
    variables.flatMap(({ name, places }) =>
      places.map((place) => [keyOf(place), `differs ${colourOf(colours, name)}`] as const),
    ),
  );
  const skeleton = layOut(result.tree);
  return (
    <>
      <Ledger>
        <SideRow side={left} marks={concealed ? NO_MARKS : marks} />
        <SideRow side={right} marks={concealed ? NO_MARKS : marks} />
        <FormulaRow label={LABELS.IN_COMMON} formula={result} marks={marks} result />
      </Ledger>
      <Aftermath>
        <div class="beside">
          {variables.length > 0 && <Substitutions {...generalised} />}
          <Figure name="generalisation">
            <Canvas label="The common skeleton" width={skeleton.width} height={skeleton.height}>
              <TermTree layout={skeleton} at={{ x: 0, y: 0 }} marks={marks} />
            </Canvas>
          </Figure>
        </div>
      </Aftermath>
    </>
  );
}

export function RenamingPicture({ earlier, later, earlierFormula, laterFormula, pairs }: Renaming) {
  return (
    <Ledger>
      <FormulaRow label={`(${earlier})`} formula={earlierFormula} />
      <FormulaRow label={`(${later})`} formula={laterFormula} />
      <Row label={LABELS.RENAMING} result>
        <span class="pairs">
          {pairs.map(([from, to]) => (
            <span key={from}>
              <Name name={from} /> ↦ <Name name={to} />
            </span>
          ))}
          {pairs.length === 0 && "None is needed: they are the same."}
        </span>
      </Row>
    </Ledger>
  );
}

function SideRow({ side, marks }: { side: Side; marks: Marks }) {
  return (
    <Row label={side.label}>
      <Display formula={side.formula} marks={marks} />
      {side.dropped.length > 0 && (
        <p class="muted">
          {LABELS.NO_PARTNER}, and so dropped: <Conjunction parts={side.dropped} />
        </p>
      )}
    </Row>
  );
}

function Substitutions({ left, right, variables }: Generalised) {
  return (
    <Scroller label="Substitutions">
      <table class="values substitutions">
        <caption>The two substitutions</caption>
        <thead>
          <tr>
            <th scope="col">Variable</th>
            <th scope="col">In {left.label}</th>
            <th scope="col">In {right.label}</th>
          </tr>
        </thead>
        <tbody>
          {variables.map((variable) => (
            <tr key={variable.name}>
              <th scope="row">
                <Name name={variable.name} />
              </th>
              <td>
                <Maths formula={variable.left} />
              </td>
              <td>
                <Maths formula={variable.right} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
