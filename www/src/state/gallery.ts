import course from "../../../examples/course.json";
import { LANGUAGE } from "./languages.ts";
import { UNSTATED } from "./link.ts";
import { LANGUAGES, METHODS, type State, VIEWS, withPlainLineEndings } from "./state.ts";

const files = import.meta.glob<string>("../../../examples/*.{imp,c,py,dfy}", {
  query: "?raw",
  import: "default",
  eager: true,
});

export interface Example {
  name: string;
  title: string;
  teaches: string;
  /** The page as it opens on this example. */
  state: State;
}

interface Lesson extends Omit<Example, "state"> {
  method: string;
  view: string;
  /** The kind of step to open at, in place of the first. */
  step?: string;
}

export const CHAPTERS = course.map(({ title, examples }) => ({
  title,
  examples: examples.map(exampleOf),
}));

const EXAMPLES = CHAPTERS.flatMap((chapter) => chapter.examples);

export const OPENING: State = { ...UNSTATED, source: exampleNamed("power")?.source ?? "" };

export function exampleNamed(name: string): State | undefined {
  return EXAMPLES.find((example) => example.name === name)?.state;
}

export function exampleWith(source: string): Example | undefined {
  return EXAMPLES.find((example) => example.state.source === source);
}

function exampleOf({ name, title, teaches, method, view, step }: Lesson): Example {
  const textIn = (language: State["language"]) =>
    files[`../../../examples/${name}${LANGUAGE[language].ending}`];
  const language = LANGUAGES.find(textIn) ?? UNSTATED.language;
  const state = {
    ...UNSTATED,
    source: withPlainLineEndings(textIn(language) ?? ""),
    language,
    method: METHODS.find((each) => each === method) ?? UNSTATED.method,
    view: VIEWS.find((each) => each === view) ?? UNSTATED.view,
    step: step ? { loop: 1, approximation: 0, kind: step, occurrence: 1 } : null,
  };
  return { name, title, teaches, state };
}
