// Loopstill against Z3's Spacer, which is given our Horn clauses. Both read their input on the clock.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { native, programs } from "./engines.mjs";
import { geometricMean, median, milliseconds, printTable, ratio } from "./figures.mjs";

const RUNS = 5;
const LIMIT_MILLISECONDS = 10_000;
/** Spacer does not always notice its own limit. */
const GRACE_MILLISECONDS = 2_000;
const SPACERS_AT_ONCE = 2;

export async function againstSpacer(title, folder) {
  const cases = programs(folder).map((program) => ({ ...program, ours: loopstill(program) }));
  const waiting = cases.values();
  const work = async () => {
    for (const each of waiting) each.theirs = await spacer(each);
  };
  await Promise.all(Array.from({ length: SPACERS_AT_ONCE }, work));

  const both = cases.filter(({ ours, theirs }) => isDecided(ours) && isDecided(theirs));
  const disputed = both.find(({ ours, theirs }) => ours.verdict !== theirs.verdict);
  if (disputed) throw new Error(`Loopstill and Spacer disagree about ${disputed.name}.`);
  const row = (name, side) => {
    const results = cases.map((each) => each[side]);
    const count = (verdict) => results.filter((each) => each.verdict === verdict).length;
    const times = results.filter(isDecided).map((each) => each.time);
    const common = both.map((each) => each[side].time);
    const figures = [
      median(results.map((each) => each.time)),
      median(times),
      Math.max(...times),
      geometricMean(common),
    ];
    return [
      name,
      ...["proved", "refuted", "unknown", "inexpressible"].map(count),
      ...figures.map(milliseconds),
    ];
  };
  printTable(
    `${title}: ${cases.length} programs, with ${LIMIT_MILLISECONDS / 1000} s for Spacer`,
    [
      "",
      "proved",
      "refuted",
      "unknown",
      "no Horn form",
      "median of all",
      "median of decided",
      "slowest decided",
      `geometric mean of the ${both.length} that both decide`,
    ],
    [row("Loopstill", "ours"), row("Spacer", "theirs")],
  );
  const speedUp = geometricMean(both.map(({ ours, theirs }) => theirs.time / ours.time));
  console.log(`\nSpacer's time over Loopstill's, by geometric mean: ${ratio(speedUp)}.`);
}

const isDecided = ({ verdict }) => verdict === "proved" || verdict === "refuted";

function loopstill({ source }) {
  const { times, answer } = native("verify", source, RUNS);
  return { verdict: JSON.parse(answer).verdict, time: median(times) };
}

async function spacer({ source }) {
  const question = { export: { source, options: {}, format: "chc", part: "all" } };
  const clauses = JSON.parse(native("playground", JSON.stringify(question)).answer).text;
  if (clauses === undefined) return { verdict: "inexpressible", time: LIMIT_MILLISECONDS };
  const script = fileURLToPath(new URL("spacer.py", import.meta.url));
  const running = promisify(execFile)("python3", [script, `${LIMIT_MILLISECONDS}`, `${RUNS}`], {
    timeout: LIMIT_MILLISECONDS + GRACE_MILLISECONDS,
    killSignal: "SIGKILL",
  });
  running.child.stdin.end(clauses);
  try {
    const { verdict, times } = JSON.parse((await running).stdout);
    return { verdict, time: median(times) };
  } catch (error) {
    if (!error.killed) throw error;
    return { verdict: "unknown", time: LIMIT_MILLISECONDS };
  }
}
