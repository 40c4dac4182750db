import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { reveal } from "../controls/scroller.tsx";
import type { Stepper } from "../controls/use-stepper.ts";
import { LABELS } from "../engine/labels.ts";
import type { Derivation, Formula } from "../engine/types.ts";
import { SearchGraph } from "../figures/search-graph.tsx";
import { LONG, Maths } from "../math/formula.tsx";
import { withSeparators } from "../math/linear.ts";
import { IDEA, lengthOf } from "./route.ts";
import { type Entry, latestEntry, type Section, sectionsOf } from "./sections.ts";
import type { Tour } from "./use-tour.ts";

/** A run with more searches than this shows only the one that the reader is in. */
const MOST_OPEN_SEARCHES = 2;

interface Place {
  derivation: Derivation;
  stepper: Stepper;
  /** The last step whose outcome has been seen. */
  reached: number;
  current: number;
  guess: boolean;
  opensAll: boolean;
}

interface Props {
  derivation: Derivation;
  tour: Tour;
  guess: boolean;
}

/** The approximations and the other landmarks of the run, each a way to its step. */
export function Contents({ derivation, tour: { story, aside, stops, stepper }, guess }: Props) {
  const sections = useMemo(() => {
    const folded = story.asides.filter((each) => each !== aside);
    return sectionsOf(derivation, folded);
  }, [derivation, story, aside]);
  const reached = stepper.concealed ? stepper.index - 1 : stepper.index;
  const current = latestEntry(sections, reached);
  const told = new Set(stops.flatMap((stop) => derivation.steps[stop]?.search ?? []));
  const opensAll = told.size <= MOST_OPEN_SEARCHES;
  const list = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const entry = list.current?.querySelector("[aria-current]");
    if (list.current && entry) reveal(list.current, entry.getBoundingClientRect());
    else list.current?.scrollTo(0, 0);
  }, [current]);
  return (
    <nav class="contents" aria-label="Approximations" ref={list}>
      {stops[0] === IDEA && (
        <button
          type="button"
          class="entry opening"
          aria-current={stepper.index === IDEA ? "location" : undefined}
          onClick={() => stepper.go(IDEA)}
        >
          {LABELS.IDEA}
        </button>
      )}
      <List
        entries={sections}
        depth={0}
        place={{ derivation, stepper, reached, current, guess, opensAll }}
      />
    </nav>
  );
}

function List(props: { entries: (Section | Entry)[]; depth: number; place: Place }) {
  const { entries, depth, place } = props;
  const isKnown = (each: Section | Entry) =>
    "entries" in each ? each.first <= place.stepper.index : each.step <= place.reached;
  return (
    <ol>
      {entries
        .filter((each) => !place.guess || isKnown(each))
        .map((each, index) => (
          <li key={index}>
            {"entries" in each ? (
              <Part section={each} depth={depth} place={place} />
            ) : each.graph ? (
              <Graph {...each.graph} place={place} />
            ) : (
              <Landmark entry={each} place={place} />
            )}
          </li>
        ))}
    </ol>
  );
}

function Part({ section, depth, place }: { section: Section; depth: number; place: Place }) {
  const { index, go } = place.stepper;
  const isOpen = depth === 0 || place.opensAll || (section.first <= index && index <= section.last);
  return (
    <div class={depth === 0 ? "stage" : "search"}>
      <button type="button" class="label" onClick={() => go(section.first)}>
        {section.title}
        {!isOpen && " ⋯"}
      </button>
      {isOpen && <List entries={section.entries} depth={depth + 1} place={place} />}
    </div>
  );
}

function Graph({ search, steps, place }: { search: number; steps: number[]; place: Place }) {
  const { derivation, stepper, current, guess } = place;
  // Once a landmark below it is the current one, the graph is whole and none of its nodes is.
  const isPassed = current > (steps.at(-1) ?? current);
  return (
    <SearchGraph
      derivation={derivation}
      search={search}
      index={isPassed ? derivation.steps.length : stepper.index}
      concealed={stepper.concealed}
      hidesAhead={guess}
      go={stepper.go}
    />
  );
}

function Landmark({ entry, place }: { entry: Entry; place: Place }) {
  const { step, heading, approximation, aside } = entry;
  const look = approximation ? "approximation" : aside ? "aside" : "";
  const isAhead = step > place.reached;
  const isCurrent = step === place.current;
  const stepper = useRef(place.stepper);
  stepper.current = place.stepper;
  // A step changes at most two landmarks, so the others are not drawn again.
  return useMemo(
    () => (
      <button
        type="button"
        class={`entry ${look} ${isAhead ? "ahead" : ""}`}
        aria-current={isCurrent ? "location" : undefined}
        onClick={() => stepper.current.go(step)}
      >
        {approximation ? <Numbered {...approximation} /> : heading}{" "}
        {aside && <span class="length">{lengthOf(aside)}</span>}
      </button>
    ),
    [entry, isAhead, isCurrent],
  );
}

function Numbered({ number, formula }: { number: number; formula: Formula }) {
  return (
    <>
      <span class="number">({number})</span>
      {formula.size > LONG ? (
        <span class="folded">{withSeparators(formula.size)} symbols</span>
      ) : (
        <Maths formula={formula} block />
      )}
    </>
  );
}
