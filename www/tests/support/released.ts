/** Links and drafts as they were released. Add to this file; never change what is in it. */

export const COUNTING = "// Zählen: i ≤ n\ni := 0;\nWHILE i < n DO i := i + 1\n{ i = n }\n";

const PACKED =
  "eNrT11eIOrwkIyc1z0ohU-FR5xKFPK5MBStbBQNrrnAPTx9XhUwFG4U8BRd_BbBwpoK2giFXtUKmgq1CnkItFwB4sRGK";

/** The first release read this in the plain notation, in which it is right. In C it is wrong. */
export const LIKE_C = "int x = n; while (x > 0) x = x - 2; assert(x == 0);";

export const FORMAT_1 = {
  example: "#example=power&v=1",
  step: "#example=fast-power&method=paper&step=1.3.generalisation&v=1",
  program: `#program=${PACKED}&v=1`,
  likeC: "#program=eNrLzCtRqFCwVcizVijPyMxJVdCoULBTMNAEC1Yo6CoYWSskFhenFpUAJWxtgTLWAHgbDeE&v=1",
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

export const DRAFT_IN_PYTHON = {
  key: "loopstill.draft.3-4",
  value:
    '{"format":1,"saved":1800000000000,"source":"x = -7 // 2\\nassert x == -4\\n",' +
    '"language":"python","function":"","invariants":[],"variants":[]}',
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
  "c-division": "c530ada7c3bf",
  "python-squares": "ba0a47fac1ee",
  "dafny-methods": "988780b4d51a",
  integers: "75648a313631",
  "below-zero": "bec2ee4120ed",
  "early-exit": "0548f6af2920",
  "guarded-commands": "1ff7e7eb4b57",
  maximum: "e682b6a89d73",
  "binary-search": "ccf0c8b66965",
  "dutch-flag": "b298a62879ae",
  "selection-sort": "25ec0a0a01b3",
  "never-ends": "b74af34c7891",
  "two-counters": "d49d4a2b2285",
};
