import course from "../../../examples/course.json";
import { UNSTATED } from "./link.ts";
import { METHODS, type State, VIEWS, withPlainLineEndings } from "./state.ts";

const files = import.meta.glob<string>("../../../examples/*.imp", {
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

export const CHAPTERS = course.map(({ title, examples }) => ({
  title,
  examples: examples.map(
    ({ name, title, teaches, method, view }): Example => ({
      name,
      title,
      teaches,
      state: {
        ...UNSTATED,
        source: withPlainLineEndings(files[`../../../examples/${name}.imp`] ?? ""),
        method: METHODS.find((each) => each === method) ?? UNSTATED.method,
        view: VIEWS.find((each) => each === view) ?? UNSTATED.view,
      },
    }),
  ),
}));

const EXAMPLES = CHAPTERS.flatMap((chapter) => chapter.examples);

export const OPENING: State = { ...UNSTATED, source: sourceOfExample("power") ?? "" };

export function sourceOfExample(name: string): string | undefined {
  return EXAMPLES.find((example) => example.name === name)?.state.source;
}

export function exampleWith(source: string): Example | undefined {
  return EXAMPLES.find((example) => example.state.source === source);
}
