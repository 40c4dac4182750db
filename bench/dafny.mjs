// `loopstill check` against Dafny, on programs that we annotated. Both are timed as whole processes.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { programs } from "./engines.mjs";
import { geometricMean, median, milliseconds, printTable, ratio } from "./figures.mjs";

const RUNS = 3;
const DAFNY = ["/compile:0", "/timeLimit:20", "/z3exe:/usr/bin/z3"];

export function againstDafny(folder) {
  const scratch = mkdtempSync(join(tmpdir(), "loopstill-"));
  const results = programs(folder, /\.dfy$/).map(({ name }) => {
    const annotating = ["export", "--format", "annotated", join(folder, name)];
    const file = join(scratch, name);
    writeFileSync(file, spawnSync(process.env.LOOPSTILL, annotating).stdout);
    const ours = timed(process.env.LOOPSTILL, ["check", file]);
    const theirs = timed("dafny", [...DAFNY, file]);
    const isAccepted = ours.status === 0 && /[1-9]\d* verified, 0 errors/.test(theirs.stdout);
    return { name, ours: ours.time, theirs: theirs.time, isAccepted };
  });
  rmSync(scratch, { recursive: true });
  printTable(
    "Checking annotated Dafny, as whole processes",
    ["program", "Loopstill", "Dafny", "both accept it"],
    results.map(({ name, ours, theirs, isAccepted }) => [
      name,
      milliseconds(ours),
      milliseconds(theirs),
      isAccepted ? "yes" : "no",
    ]),
  );
  const both = results.filter(({ isAccepted }) => isAccepted);
  const speedUp = geometricMean(both.map(({ ours, theirs }) => theirs / ours));
  console.log(`\nDafny's time over Loopstill's where both accept: ${ratio(speedUp)}.`);
}

function timed(command, args) {
  const runs = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
    return { status, stdout, time: performance.now() - start };
  });
  return { ...runs[0], time: median(runs.map(({ time }) => time)) };
}
