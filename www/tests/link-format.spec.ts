import { createHash } from "node:crypto";
import { parse } from "node:path";
import { deflateSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { readLink, UNSTATED, writeLink } from "../src/state/link.ts";
import { BadLink, MOST_BYTES } from "../src/state/packing.ts";
import { LANGUAGES, METHODS, type State, VIEWS } from "../src/state/state.ts";
import { EXAMPLE_FILES, example, GALLERY } from "./support/programs.ts";
import { COUNTING, EXAMPLES, FORMAT_1 } from "./support/released.ts";

const read = (link: string) =>
  readLink(link, (name) => (name === "power" ? { source: "text", language: "imp" } : undefined));
const linkWith = (bytes: Uint8Array) => `#program=${Buffer.from(bytes).toString("base64url")}&v=1`;

test("what a link of format 1 leaves out keeps its meaning", () => {
  expect(read(FORMAT_1.program)).toEqual({
    source: COUNTING,
    language: "imp",
    languageFrom: "origin",
    function: "",
    variants: [],
    method: "auto",
    limit: 8,
    view: "steps",
    step: null,
    route: 1,
    loop: 0,
    round: 0,
    invariants: [],
    inputs: [],
    choices: "",
    bench: "terms",
    left: "x + 1 = n /\\ y * k = k ^ n",
    right: "x + (1 + 1) = n /\\ y * (k * k) = k ^ n",
    expression: "(x + y) + z",
    statement: "2 * sum n = n * (n + 1) WHERE sum m = IF m = 0 THEN 0 ELSE m + sum (m - 1)",
    present: false,
    guess: false,
    embed: false,
  });
});

test("every field of format 1 keeps its meaning", () => {
  expect(read(FORMAT_1.everything)).toEqual({
    source: COUNTING,
    language: "imp",
    languageFrom: "origin",
    function: "",
    variants: [],
    method: "iteration",
    limit: 5,
    view: "try",
    step: { loop: 1, approximation: 0, kind: "requirement", occurrence: 2 },
    route: 1,
    loop: 1,
    round: 2,
    invariants: [["1", "i <= n"]],
    inputs: [["n", "7"]],
    choices: "1,2",
    bench: "prove",
    left: "a",
    right: "b",
    expression: "a * b",
    statement: "a = a",
    present: true,
    guess: true,
    embed: true,
  });
});

test("released examples keep their names and their text, and the course lists every file", () => {
  const digest = (name: string) =>
    createHash("sha256").update(example(name).replaceAll("\r", "")).digest("hex").slice(0, 12);
  expect(Object.fromEntries(GALLERY.map(({ name }) => [name, digest(name)]))).toEqual(EXAMPLES);
  const files = EXAMPLE_FILES.map((file) => parse(file).name);
  expect(files.sort()).toEqual(GALLERY.map(({ name }) => name).sort());
});

test("a link that is cut off anywhere says so", () => {
  for (const link of Object.values(FORMAT_1)) {
    for (let length = 2; length < link.length; length++) {
      expect(() => read(link.slice(0, length))).toThrow(/cut off/);
    }
  }
});

test("a program of exactly the limit opens, and one byte more does not", () => {
  const spaces = (count: number) => linkWith(deflateSync(" ".repeat(count)));
  expect(read(spaces(MOST_BYTES)).source).toHaveLength(MOST_BYTES);
  expect(() => read(spaces(MOST_BYTES + 1))).toThrow(/256 KiB/);
  expect(() => read(spaces(200_000_000))).toThrow(/256 KiB/);
});

const text = fc.string({ unit: "binary", size: "+1" });
const source = text.map((each) => each.replaceAll("\r", ""));
const entries = fc.array(fc.tuple(text, text), { maxLength: 3 });
const states: fc.Arbitrary<State> = fc
  .record({
    source,
    language: fc.constantFrom(...LANGUAGES),
    function: text,
    variants: entries,
    method: fc.constantFrom(...METHODS),
    view: fc.constantFrom(...VIEWS),
    limit: fc.integer({ min: 1, max: 40 }),
    step: fc.option(
      fc.record({
        loop: fc.nat(99),
        approximation: fc.nat(99),
        kind: fc.constantFrom("wlp", "closedForm"),
        occurrence: fc.integer({ min: 1, max: 99 }),
      }),
    ),
    invariants: entries,
    inputs: entries,
    left: text,
    guess: fc.boolean(),
  })
  .map((chosen) => ({ ...UNSTATED, ...chosen }));

const linkOf = (state: State) =>
  writeLink(state, ["program", deflateSync(state.source).toString("base64url")]);

test("writing a link and reading it gives the same state", () => {
  const roundTrip = (state: State) => read(new URL(linkOf(state), "http://localhost/").hash);
  fc.assert(
    fc.property(states, (state) => expect(roundTrip(state)).toEqual(state)),
    { seed: 1, numRuns: 300 },
  );
});

/** Bad links, each with the only program that it may give if it is opened at all. */
const spoiled: fc.Arbitrary<{ link: string; source?: string }> = fc.oneof(
  fc.record({ link: text }),
  fc.record({ link: text.map((each) => `#example=power&${each}&v=1`) }),
  fc.record({
    link: fc
      .uint8Array({ size: "+2" })
      .map((bytes) => linkWith(Uint8Array.of(0x78, 0x9c, ...bytes))),
  }),
  fc.tuple(states, fc.nat(), fc.nat(8), fc.string()).map(([state, place, cut, insert]) => {
    const link = linkOf(state);
    const at = place % link.length;
    return { link: link.slice(0, at) + insert + link.slice(at + cut), source: state.source };
  }),
  fc.tuple(source, fc.nat(), fc.nat(7)).map(([original, place, bit]) => {
    const bytes = deflateSync(original);
    const at = place % bytes.length;
    bytes.writeUInt8(bytes.readUInt8(at) ^ (1 << bit), at);
    return { link: linkWith(bytes), source: original };
  }),
);

test("the decoder survives any link, and never gives a different program", () => {
  const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
  test.setTimeout((seconds + 120) * 1000);
  const counts = { opened: 0, refused: 0 };
  const property = fc.property(spoiled, ({ link, source: original }) => {
    try {
      const opened = read(link).source;
      counts.opened++;
      return original === undefined || opened === original;
    } catch (error) {
      counts.refused++;
      return error instanceof BadLink;
    }
  });
  const end = Date.now() + seconds * 1000;
  do fc.assert(property, { numRuns: 3000, seed: seconds ? undefined : 1 });
  while (Date.now() < end);
  if (seconds) console.log(counts);
  expect(Math.min(counts.opened, counts.refused)).toBeGreaterThan(100);
});
