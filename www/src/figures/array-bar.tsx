/** An array as a bar that is cut into regions: in outline, or with the cells of a run. */

import type { Bar, FilledBar, Formula, Region } from "../engine/types.ts";
import { Maths, Sentence } from "../math/formula.tsx";
import { piecesOfText, spoken } from "../math/linear.ts";

const HUES = 6;
/** About this many characters of a label fit under one cell. */
const LETTERS_PER_CELL = 5;

/** A region that is not empty, between two lines of the grid, counted from 0. */
interface Stretch {
  region: Region;
  index: number;
  /** Regions that say the same have one colour. */
  hue: number;
  from: number;
  to: number;
}

/** The bar in outline. Cuts at one place are drawn as one, and a gap of 1 as a single cell. */
export function OutlineBar(props: { bar: Bar; places: number[]; moments: number[][] }) {
  const { bar, places, moments } = props;
  // What is always said of the whole array, such as that it is a permutation, tells no part apart.
  const isOfWhole = ({ region, from, to }: Stretch) =>
    to - from > 1 &&
    moments.every((at) => at[region.from] === Math.min(...at) && at[region.to] === Math.max(...at));
  const stops = [...new Set(places)].sort((one, other) => one - other);
  const lines = places.map((place) => stops.indexOf(place));
  const stretches = stretchesOf(bar, lines);
  const isCell = (gap: number) => (stops[gap + 1] ?? 0) - (stops[gap] ?? 0) === 1;
  const gaps = stops.slice(1).map((_, gap) => gap);
  const widths = gaps.map((gap) =>
    isCell(gap) ? "minmax(2.2em, auto)" : "minmax(min-content, 1fr)",
  );
  const indices = (line: number, isAfter: boolean) =>
    bar.cuts.filter((cut, at) => lines[at] === line && cut.isAfter === isAfter).map(indexOf);
  return (
    <div class="bar" style={{ "--columns": widths.join(" ") || "0" }}>
      <span class="bar-name">
        <Maths formula={bar.array} />
      </span>
      {[-1, ...gaps, gaps.length].map((gap) => {
        const [left, right] = [indices(gap, false), indices(gap + 1, true)];
        const isOne = gaps.includes(gap) && isCell(gap);
        return (
          <span key={gap} class={isOne ? "indices one" : "indices"} style={across(gap, gap + 1)}>
            <Indices formulas={isOne ? [...left, ...right] : left} />
            {!isOne && <Indices formulas={right} />}
          </span>
        );
      })}
      {gaps.map((gap) => {
        const over = covering(stretches, gap);
        const inside = over.filter(({ from, to }) => to - from === 1);
        const isUnknown = over.every(isOfWhole);
        return (
          <span
            key={gap}
            class={`region ${isUnknown ? "" : hueOf(over[0])}`}
            style={across(gap, gap + 1)}
          >
            {inside.map(({ region, index }) => (
              <Labels key={index} region={region} />
            ))}
            {isUnknown && !isCell(gap) && <span class="muted">?</span>}
          </span>
        );
      })}
      <Braces stretches={stretches.filter(({ from, to }) => to - from > 1)} />
    </div>
  );
}

/** The bar in one state of a run. Its cuts and their names slide as the state changes. */
export function CellBar({ bar, filled }: { bar: Bar; filled: FilledBar }) {
  const { cells, places, broken } = filled;
  const count = cells.length;
  const lines = places.map((place) => Math.max(0, Math.min(count, place)));
  const stretches = stretchesOf(bar, lines);
  // The cell that each cut's index names. Constants need no pointer, since the cells are numbered.
  const pointers = bar.cuts
    .map(({ index, isAfter }, at) => ({ index, cell: (places[at] ?? 0) - Number(isAfter) }))
    .filter(({ index }, at) => index.tree.kind !== "number" && firstWith(bar, index) === at)
    .map((each) => ({ ...each, cell: Math.max(-1, Math.min(count, each.cell)) }));
  const levels = pointers.map(
    ({ cell }, at) => pointers.slice(0, at).filter((each) => each.cell === cell).length,
  );
  const isPart = ({ from, to }: Stretch) => to - from < count || stretches.length === 1;
  const columns = count ? `repeat(${count}, minmax(0, 1fr))` : "0";
  return (
    <div class="bar cells" style={{ "--columns": columns, "--count": Math.max(1, count) }}>
      <span class="bar-name">
        <Maths formula={bar.array} />
      </span>
      <span
        class="pointers"
        style={{
          ...across(0, Math.max(1, count)),
          "--levels": Math.max(Math.min(pointers.length, 2), ...levels.map((level) => level + 1)),
        }}
      >
        {pointers.map(({ index, cell }, at) => (
          <span key={index.ascii} style={{ "--at": cell, "--level": levels[at] }}>
            <Maths formula={index} />
          </span>
        ))}
      </span>
      {cells.map((value, cell) => (
        <span
          key={cell}
          class={`region ${hueOf(covering(stretches, cell).find(isPart))}`}
          style={across(cell, cell + 1)}
        >
          {value.replace("-", "−")}
          <small>{cell}</small>
        </span>
      ))}
      <span class="cuts" style={across(0, Math.max(1, count))}>
        {lines.map((line, at) => (
          <span key={at} style={{ "--at": line }} />
        ))}
      </span>
      <Braces stretches={stretches} broken={broken} cells={count} />
    </div>
  );
}

/** Labels under the bar, each in the first row that has room for it. */
function Braces(props: { stretches: Stretch[]; broken?: number[]; cells?: number }) {
  const { stretches, broken = [], cells } = props;
  const taken: { row: number; from: number; to: number }[] = [];
  return stretches.map((stretch) => {
    const { region, index } = stretch;
    const [from, to] = cells ? widened(stretch, cells) : [stretch.from, stretch.to];
    let row = 3;
    while (taken.some((each) => each.row === row && each.from < to && from < each.to)) row++;
    taken.push({ row, from, to });
    const look = broken.includes(index) ? "false" : hueOf(stretch);
    return [
      <span key="brace" class={`brace ${look}`} style={across(stretch.from, stretch.to, row)} />,
      <span key="labels" class={`under ${look}`} style={across(from, to, row)}>
        <Labels region={region} />
        {look === "false" && <b>is false here</b>}
      </span>,
    ];
  });
}

function Labels({ region }: { region: Region }) {
  return region.labels.map((label, index) => (
    <span key={index}>
      <Sentence text={label} />
    </span>
  ));
}

function Indices({ formulas }: { formulas: Formula[] }) {
  const unlike = [...new Map(formulas.map((each) => [each.ascii, each])).values()];
  // A constant stands first, and a length last, as the ends of the bar.
  const rank = ({ tree }: Formula) => Number(tree.kind === "call") - Number(tree.kind === "number");
  unlike.sort((one, other) => rank(one) - rank(other));
  return (
    <span>
      <Sentence text={unlike.flatMap((each, index) => (index > 0 ? [" = ", each] : each))} />
    </span>
  );
}

/** The narrowest come first. */
function stretchesOf({ regions }: Bar, lines: number[]): Stretch[] {
  const words = regions.map(({ labels }) => spoken(labels.flat()));
  return regions
    .map((region, index) => ({
      region,
      index,
      hue: words.indexOf(words[index] ?? ""),
      from: lines[region.from] ?? 0,
      to: lines[region.to] ?? 0,
    }))
    .filter(({ from, to }) => from < to)
    .sort((one, other) => one.to - one.from - (other.to - other.from));
}

function covering(stretches: Stretch[], gap: number): Stretch[] {
  return stretches.filter(({ from, to }) => from <= gap && gap < to);
}

/** The cells that a region's labels need, which may be more than its own. */
function widened({ region, from, to }: Stretch, cells: number): [number, number] {
  const lengths = region.labels.map((label) =>
    piecesOfText(label, false).reduce((sum, piece) => sum + piece.text.length, 0),
  );
  const spare = Math.max(0, Math.ceil((Math.max(...lengths) / LETTERS_PER_CELL - (to - from)) / 2));
  return [Math.max(0, from - spare), Math.min(cells, to + spare)];
}

/** The grid's first column holds the array's name. */
function across(from: number, to: number, gridRow?: number) {
  return { gridColumn: `${from + 2} / ${to + 2}`, gridRow: gridRow && String(gridRow) };
}

function hueOf(stretch: Stretch | undefined): string {
  return stretch ? `hued colour-${stretch.hue % HUES}` : "";
}

function indexOf({ index }: Bar["cuts"][number]): Formula {
  return index;
}

function firstWith({ cuts }: Bar, { ascii }: Formula): number {
  return cuts.findIndex((cut) => cut.index.ascii === ascii);
}
