// Generated from the Rust types by `UPDATE_TYPES=1 cargo test -p loopstill-core typescript`.

/**
 * The start of a run that breaks the specification. Numbers are in decimal.
 */
export type Counterexample = { 
/**
 * Every variable's start value.
 */
inputs: { [key in string]: string }, 
/**
 * Each local's start value, in order of entry.
 */
choices: Array<string>, };

/**
 * A message about a place in the source.
 */
export type Diagnostic = { 
/**
 * How serious it is.
 */
severity: Severity, 
/**
 * What is the matter, in plain words.
 */
message: string, 
/**
 * Text to put in place of the span, where the remedy is clear.
 */
fix: string | null, 
/**
 * The language to read the text in instead, where that is the remedy.
 */
language?: Language, 
/**
 * The line where it starts, from 1.
 */
line: number, 
/**
 * The character in that line where it starts, from 1.
 */
column: number, 
/**
 * Its start in UTF-16 code units, as editors in browsers count.
 */
from: number, 
/**
 * Its end in UTF-16 code units.
 */
to: number, };

/**
 * How an invariant, a variant or an assertion fails.
 */
export type Fault = "falseInRun" | "notInductive" | "tooWeak" | "notBounded" | "notLowered";

/**
 * The verdict on one function of a file.
 */
export type FunctionReport = { 
/**
 * Its name.
 */
name: string, 
/**
 * Whether it meets its own specification.
 */
verdict: Verdict, };

/**
 * A language that programs may be written in.
 */
export type Language = "imp" | "c" | "python" | "dafny";

/**
 * What was found for one loop. Formulas are in the program's language, and read back.
 */
export type LoopReport = { 
/**
 * The line of its `WHILE`, from 1.
 */
line: number, 
/**
 * The successive approximations, the last included. A huge one is cut short with `...`.
 */
approximations: Array<string>, 
/**
 * The approximation at which the search came to rest.
 */
putative: string | null, 
/**
 * The invariant, where the program is proved.
 */
invariant: string | null, 
/**
 * The part that had to be added to the invariant that was written.
 */
added: string | null, 
/**
 * The variant, where termination is proved. Commas part the components of a tuple.
 */
variant: string | null, };

/**
 * A way to find invariants.
 */
export type Method = "auto" | "paper" | "iteration" | "distil" | "derive" | "guess";

/**
 * How to verify. Start from [`Options::default`].
 */
export type Options = { 
/**
 * The way to find invariants.
 */
method: Method, 
/**
 * The last round that induction-iteration may take, counted from 0. More than 40 counts as 40.
 */
iterationLimit: number, 
/**
 * The language of the text. Without one, it is the plain notation if that reads the text,
 * and otherwise the language that the text looks like.
 */
language?: Language, 
/**
 * The one function to judge. Without one, all are judged.
 */
function?: string, 
/**
 * Whether a proof must also show that every loop ends. A run that never ends then refutes.
 */
total: boolean, };

/**
 * What a proof needs of an invariant or a variant.
 */
export type Requirement = "entry" | "preservation" | "exit" | "assertion" | "bound" | "descent";

/**
 * What became of one requirement of one invariant.
 */
export type RequirementReport = { 
/**
 * The loop, by source order from 0; absent for an assertion that no loop precedes.
 */
loop: number | null, 
/**
 * Which requirement it is.
 */
requirement: Requirement, 
/**
 * Whether it holds.
 */
status: Status, 
/**
 * How it was proved, or what is wrong, in a sentence.
 */
message: string, 
/**
 * Where broken: the kind of fault.
 */
fault: Fault | null, 
/**
 * Where broken: the conjunct that fails.
 */
conjunct: string | null, 
/**
 * Where broken: a state that breaks it, in decimal.
 */
state: { [key in string]: string } | null, 
/**
 * The state that this one leads to, where the conjunct fails there.
 */
after: { [key in string]: string } | null, };

/**
 * The result of verifying a program, checking its invariants or proving a statement.
 */
export type Run = { 
/**
 * The answer.
 */
verdict: Verdict, 
/**
 * The loops, in source order.
 */
loops: Array<LoopReport>, 
/**
 * Where proved: the program with a sufficient invariant written into every loop.
 */
annotated: string | null, 
/**
 * Where refuted: the inputs of a run that breaks the specification.
 */
counterexample: Counterexample | null, 
/**
 * Where unknown: why, in a sentence.
 */
reason: string | null, 
/**
 * Errors and warnings, and the places that the verdict points at.
 */
diagnostics: Array<Diagnostic>, 
/**
 * From `check` only: what became of each requirement.
 */
requirements: Array<RequirementReport>, 
/**
 * How the text was read, in a line: its language, its numbers, and whatever was assumed
 * or passed over. Absent if it could not be read.
 */
reading: string | null, 
/**
 * For a file with functions: the verdict on each that was judged, in source order.
 */
functions: Array<FunctionReport>, };

/**
 * How serious a diagnostic is.
 */
export type Severity = "error" | "warning" | "note";

/**
 * Whether a requirement holds.
 */
export type Status = "proved" | "broken" | "unknown";

/**
 * The answer to a question about a program or a statement.
 */
export type Verdict = "proved" | "refuted" | "unknown" | "error";
