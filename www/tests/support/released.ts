/** Links and drafts as they were released. Add to this file; never change what is in it. */

export const COUNTING = "// Zählen: i ≤ n\ni := 0;\nWHILE i < n DO i := i + 1\n{ i = n }\n";

const PACKED =
  "eNrT11eIOrwkIyc1z0ohU-FR5xKFPK5MBStbBQNrrnAPTx9XhUwFG4U8BRd_BbBwpoK2giFXtUKmgq1CnkItFwB4sRGK";

export const FORMAT_1 = {
  example: "#example=power&v=1",
  step: "#example=fast-power&method=paper&step=1.3.generalisation&v=1",
  program: `#program=${PACKED}&v=1`,
  everything:
    `#program=${PACKED}&method=iteration&limit=5&view=try&loop=1&round=2&bench=prove` +
    "&choices=1%2C2&left=a&right=b&expression=a+%2A+b&statement=a+%3D+a&step=1.0.requirement.2" +
    "&invariant.1=i+%3C%3D+n&input.n=7&present=1&guess=1&embed=1&v=1",
};

export const DRAFT_1 = {
  key: "loopstill.draft.1-2",
  value:
    '{"format":1,"saved":1790000000000,"source":"i := 0;\\nWHILE i < m DO i := i + 1\\n{ i = m }",' +
    '"invariants":[["1","i <= m"]]}',
};

/** Short links name these examples, so their text is fixed. Each has the start of its SHA-256. */
export const EXAMPLES: Record<string, string> = {
  power: "bbecd14482b4",
  "count-up": "803d660d40dc",
  multiply: "20df1896efb8",
  "fast-power": "ce3ade560833",
  "swapped-power": "6dee99ee4f98",
  "two-loops": "eee95ee9c200",
  "nested-power": "ec48f0946837",
  "nested-power-bare": "7749e0bd639f",
  follower: "292c4998539c",
  division: "232474149c02",
  "weak-invariant": "877fee6013f5",
  "false-invariant": "9b45d20c5850",
  triangle: "a1f7fcdb9520",
  "square-root": "2e1302ad8dfb",
  euclid: "9da0f941477c",
  fibonacci: "98a2dd41feea",
  "own-function": "61a6593460df",
  "off-by-one": "ca7be36db51e",
  "wrong-order": "6f7f49e44e0b",
  "rare-failure": "d36a983aab05",
};
