import type { Picture } from "../../src/engine/types.ts";
import { expect, type Playground } from "./playground.ts";

type Scene = (app: Playground) => Promise<void>;

const at =
  (fields: string, ...buttons: string[]): Scene =>
  async (app) => {
    await app.open(fields);
    for (const name of buttons) await app.button(name).click();
  };

/** An example and a step of it, for every kind of picture. */
const STEPS: Record<Picture["kind"], [example: string, place: string]> = {
  exit: ["power", "1.1"],
  wlp: ["fast-power", "1.3"],
  simplification: ["fast-power", "1.3"],
  embedding: ["power", "1.3"],
  generalisation: ["power", "1.4"],
  renaming: ["power", "1.6"],
  definition: ["fast-power", "1.0"],
  closedForm: ["power", "1.0"],
  rewrite: ["power", "1.0"],
  iteration: ["fast-power&method=iteration", "1.4"],
  candidates: ["selection-sort", "0.0"],
  requirement: ["fast-power", "1.0"],
  outline: ["nested-power", "0.0"],
  failingRun: ["wrong-order", "0.0"],
  diagram: ["dutch-flag", "1.0"],
  variant: ["two-counters&view=ends", "1.0"],
  distillation: ["power&method=distil", "1.0"],
  stuck: ["swapped-power&method=paper", "1.0"],
};

/** Every kind of step, every view and every dialog. */
export const SCENES: Record<string, Scene> = {
  ...Object.fromEntries(
    Object.entries(STEPS).map(([kind, [example, place]]): [string, Scene] => [
      kind,
      async (app) => {
        await app.open(`example=${example}&step=${place}.${kind}`);
        await expect(app.step).toHaveAttribute("data-kind", kind);
      },
    ]),
  ),
  idea: at("example=power"),
  "idea-array": at("example=binary-search"),
  folded: at("example=swapped-power", "Next step"),
  "wlp-paths": at("example=fast-power&step=1.3.wlp.4"),
  "embedding-no": at("example=power&step=1.2.embedding"),
  "dropped-path": at("example=fast-power&step=1.2.simplification"),
  preservation: at("example=fast-power&step=1.0.requirement.2"),
  nested: at("example=nested-power-bare&method=paper&step=2.3.embedding.2"),
  compare: at("example=fast-power&view=compare&round=6"),
  "compare-early": at("example=power&view=compare&round=2"),
  "loop-distilled": at("example=fast-power&method=distil&step=1.0.distillation.3"),
  levels: at("example=power", "Formula lab"),
  try: at("example=weak-invariant&view=try", "Hint"),
  hints: at("example=weak-invariant&view=try", "Hint", "Another hint", "Another hint"),
  "own-guess": at("example=power&method=paper&step=1.4.generalisation&guess=1"),
  run: at("example=power&view=run"),
  "run-array": at("example=dutch-flag&view=run&round=4"),
  "sort-drawn": at("example=selection-sort&step=2.0.diagram"),
  functions: at("example=dafny-methods"),
  "never-ends": at("example=never-ends"),
  new: at("example=power", "New"),
  terms: at("example=power&view=bench"),
  distil: at("example=power&view=bench&bench=distil"),
  prove: at("example=power&view=bench&bench=prove"),
  present: at("example=power&step=1.3.embedding&present=1"),
  guess: at("example=power&step=1.4.generalisation&present=1&guess=1"),
  embed: at("example=power&step=1.2.wlp&embed=1"),
  async errors(app) {
    await app.open();
    await app.write("x := 2i;\nWHILE x < n DO x := x +\n{ x = n }");
    await expect(app.verdict).toContainText("Error");
  },
  async law(app) {
    await app.open("example=power&step=1.3.simplification");
    await app.step.getByTitle("Open its proof").first().click();
    await expect(app.dialog.locator("svg.drawing")).toBeVisible();
  },
  gallery: at("example=power", "Examples"),
  about: at("example=power", "How it works"),
  share: at("example=power", "Share"),
  export: at("example=power", "Export"),
  drafts: at("example=power", "Drafts"),
};

export const SCREENS = [
  { width: 360, height: 740 },
  { width: 1024, height: 768 },
  { width: 1920, height: 1080 },
];

/** Shows a scene, whatever the last one left open. */
export async function stage(app: Playground, scene: Scene) {
  if (await app.dialog.isVisible()) await app.page.keyboard.press("Escape");
  await scene(app);
  await app.settled();
  await app.page.evaluate(() => document.fonts.ready);
}
