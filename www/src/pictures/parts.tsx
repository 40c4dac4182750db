/** The few shapes that all pictures are made of. */

import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import { Scroller } from "../controls/scroller.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Formula, Table } from "../engine/types.ts";
import { Conjunction, Display, Name, Sentence } from "../math/formula.tsx";
import type { Marks } from "../math/marks.ts";
import { Concealed } from "./context.ts";

interface Children {
  children: ComponentChildren;
}

/** What a step finds, unless the class has yet to guess it. */
export function Outcome({ children }: Children) {
  if (!useContext(Concealed)) return <>{children}</>;
  return (
    <span class="concealed" role="img" aria-label="Hidden until the next key press">
      ?
    </span>
  );
}

/** What would give the outcome away. */
export function Aftermath({ children }: Children) {
  return useContext(Concealed) ? null : children;
}

/** Labelled lines, as in a calculation. */
export function Ledger({ children }: Children) {
  return <dl class="ledger">{children}</dl>;
}

export function Row({ label, result, children }: Children & RowProps) {
  return (
    <div class={result ? "row result" : "row"}>
      <dt>{label}</dt>
      <dd>{result ? <Outcome>{children}</Outcome> : children}</dd>
    </div>
  );
}

interface RowProps {
  label: ComponentChildren;
  /** Whether this line is what the step arrives at. */
  result?: boolean;
}

export function FormulaRow(props: RowProps & { formula: Formula; marks?: Marks }) {
  return (
    <Row label={props.label} result={props.result}>
      <Display formula={props.formula} marks={props.marks} />
    </Row>
  );
}

/** A formula that may be far too long for the page, in a box that scrolls. */
export function Excerpt({ label, formula }: { label: string; formula: Formula }) {
  return (
    <Scroller class="excerpt" label={label}>
      <Display formula={formula} />
    </Scroller>
  );
}

/** Names one of several paths, or the conditions of the only one. */
export function PathTitle(props: { index: number; count: number; conditions: Formula[] }) {
  const { index, count, conditions } = props;
  if (count === 1 && conditions.length === 0) return null;
  return (
    <p class="path-title">
      {count > 1 && (
        <span class="label">
          {LABELS.PATH} {index + 1}{" "}
        </span>
      )}
      {conditions.length > 0 && ["when ", <Conjunction key="conditions" parts={conditions} />]}
    </p>
  );
}

export function ValueTable({ table, label }: { table: Table; label: string }) {
  return (
    <Scroller label={label}>
      <table class="values">
        <caption>{label}</caption>
        <thead>
          <tr>
            {table.headings.map((heading, index) => (
              <th key={index} scope="col">
                <Sentence text={[heading]} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows.map((row, index) => (
            <tr key={index}>
              {row.map((value, column) => (
                <td key={column}>
                  <Sentence text={[value]} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

export function Values({ state }: { state: [string, string][] }) {
  return (
    <span class="state">
      {state.map(([name, value], index) => (
        <span key={name}>
          <Name name={name} /> = {value}
          {index < state.length - 1 && ", "}
        </span>
      ))}
    </span>
  );
}
