// Generated from the Rust types by `UPDATE_TYPES=1 cargo test -p loopstill-core typescript`.

export type Approximation = { formula: Formula, 
/**
 * The step that produced it.
 */
step: number, };

/**
 * Consecutive steps that are told in one line.
 */
export type Aside = { kind: AsideKind, title: string, summary: Array<Fragment>, first: number, last: number, };

export type AsideKind = "attempt" | "guesses" | "search" | "pass" | "idle";

export type Bar = { array: Formula, cuts: Array<Cut>, regions: Array<Region>, };

/**
 * What justifies a rewrite, and so what the page may open.
 */
export type Basis = { "kind": "law", name: string, } | { "kind": "distillation", source: string, } | { "kind": "arithmetic" };

export type Branch = { conditions: Array<Formula>, value: Formula, };

/**
 * A state that breaks a requirement.
 */
export type Breach = { fault: Fault, 
/**
 * Names with their values.
 */
state: Array<[string, string]>, 
/**
 * The state after the body, where that matters.
 */
after: Array<[string, string]> | null, conjunct: Formula, };

/**
 * The proof of one conjunct.
 */
export type Calculation = { conjunct: Formula, lines: Array<WorkedLine>, };

export type Candidate = { line: number, formula: Formula, fate: Fate, 
/**
 * Where it came from, or why it went.
 */
note: Array<Fragment>, };

/**
 * Assertions that a stage proposes or sifts.
 */
export type Candidates = { 
/**
 * The sample states that they were drawn from or tested on.
 */
samples: Table | null, rows: Array<Candidate>, 
/**
 * How many more there were than are listed.
 */
omitted: number, };

export type Claim = { hypotheses: Array<Formula>, goal: Formula, };

/**
 * The inductive definition solved, and the assertion that results.
 */
export type ClosedForm = { putative: Formula, 
/**
 * The first few values, from which the solution was guessed.
 */
unrolled: Table | null, 
/**
 * Equations such as `w = k ^ (n - x)`.
 */
solutions: Array<Formula>, invariant: Formula, };

export type Comparison = { 
/**
 * Whether the left term is embedded in the right one, and the other way round.
 */
leftInRight: EmbeddingCheck, rightInLeft: EmbeddingCheck, 
/**
 * For each of those, whether it is also coupled at the root.
 */
coupled: [boolean, boolean], generalised: Generalised, colours: { [key in string]: number }, };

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
 * A boundary between two cells, named by the index of one of them.
 */
export type Cut = { index: Formula, 
/**
 * Whether it comes after that cell, and not before it.
 */
isAfter: boolean, };

export type DefinedVariable = { 
/**
 * A generalisation variable, or the whole factor or summand that holds it.
 */
subject: Formula, 
/**
 * Its value when the loop is left.
 */
last: Formula | null, 
/**
 * Its value one iteration earlier, on each path.
 */
earlier: Array<Branch>, 
/**
 * Its value when the loop is entered.
 */
initial: Formula | null, };

/**
 * Everything that the page shows of a run.
 */
export type Derivation = { steps: Array<Step>, searches: Array<Search>, 
/**
 * The generalisation variables, each with the number of its colour.
 */
colours: { [key in string]: number }, 
/**
 * Each loop's invariant, where proved, as its conjuncts.
 */
invariants: Array<Array<Formula>>, 
/**
 * The run's reason, with its formulas kept as formulas.
 */
reason: Array<Fragment> | null, 
/**
 * The first step at which `Method::Auto` parts from `Method::Guess`, if it does.
 */
departure: number | null, };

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
 * One loop's invariant, drawn.
 */
export type Diagram = { loop: number, line: number, 
/**
 * An array has a second bar if the order of its cuts varies.
 */
bars: Array<Bar>, 
/**
 * The conjuncts that are not drawn.
 */
rest: Array<Formula>, moments: Array<Moment>, };

/**
 * A generalisation variable, and what each substitution puts for it.
 */
export type Difference = { name: string, left: Formula, right: Formula, 
/**
 * Its places: the same in the result and in both sides.
 */
places: Array<Array<number>>, };

/**
 * A transformed expression, for the page.
 */
export type DistillationView = { input: Formula, residual: Formula, 
/**
 * The residual's functions, as equations.
 */
definitions: Array<Formula>, level: number, 
/**
 * Empty unless the expression has variables, all of them numbers, and can be evaluated.
 */
work: Array<Work>, diagnostics: Array<Diagnostic>, tree: ProcessTree, };

/**
 * A step in distilling a loop. Without a tree, the rows of the last label are what it arrives at.
 */
export type Distilling = { 
/**
 * Labelled formulas, each with the conditions under which it holds.
 */
rows: Array<[string, Branch]>, tree: ProcessTree | null, };

export type Edit = { label: string, span: Span, replacement: string, };

export type EmbeddingCheck = { earlier: number, small: Formula, holds: boolean, 
/**
 * Matched nodes, as places in the small and the large term; for a "no", those matched so far.
 */
couples: Array<[Array<number>, Array<number>]>, 
/**
 * The nodes of the large term that were dived through.
 */
dives: Array<Array<number>>, 
/**
 * For a "no": the subterm of the small term that is not embedded in this one of the large.
 */
failure: [Array<number>, Array<number>] | null, explanation: Array<Fragment>, };

/**
 * The newest approximation against the earlier ones, most recent first.
 */
export type EmbeddingChecks = { later: number, large: Formula, checks: Array<EmbeddingCheck>, 
/**
 * The check that decided the step: the first that holds, or else the first.
 */
shown: number, };

export type Ending = "satisfied" | "violated" | "preconditionFalse" | "undecided";

/**
 * A program run on chosen inputs.
 */
export type Execution = { inputs: Array<[string, string]>, 
/**
 * By loop: the conjuncts of the invariant that is evaluated at its head, if any.
 */
invariants: Array<Array<Formula> | null>, 
/**
 * By loop: the components of its variant, if it has one.
 */
variants: Array<Array<Formula>>, 
/**
 * The program's variables, then the generalisation variables.
 */
columns: Array<Formula>, 
/**
 * How many of the columns are the program's variables.
 */
variables: number, rows: Array<ExecutionRow>, ending: Ending, summary: Array<Fragment>, 
/**
 * The assertion that failed.
 */
span: Span | null, };

/**
 * The state at a loop head, or at the end.
 */
export type ExecutionRow = { loop: number | null, 
/**
 * The line of the loop; absent in the last row.
 */
line: number | null, values: Array<string | null>, 
/**
 * Whether the invariant holds; in the last row, the assertion that ends the run.
 */
holds: boolean | null, 
/**
 * The components of that loop's variant.
 */
variant: Array<string>, 
/**
 * How many rows are left out before this one.
 */
skipped: number, };

/**
 * Where a search starts: what holds when the loop is left.
 */
export type Exit = { guard: Formula, postcondition: Formula, assertion: Formula, };

export type Fate = "proposed" | "kept" | "dropped";

/**
 * How an invariant, a variant or an assertion fails.
 */
export type Fault = "falseInRun" | "notInductive" | "tooWeak" | "notBounded" | "notLowered";

/**
 * A bar in one state of a run.
 */
export type FilledBar = { cells: Array<string>, places: Array<number>, 
/**
 * The regions of which something false is said.
 */
broken: Array<number>, };

/**
 * What `export` writes.
 */
export type Format = "smt2" | "chc" | "latex" | "markdown" | "annotated";

/**
 * A term for display. It is written out only when it is shown or sent.
 */
export type Formula = { 
/**
 * The text that reads back; cut short with `...` where the tree is folded.
 */
ascii: string, 
/**
 * The number of nodes, folded ones included.
 */
size: number, 
/**
 * It is sent packed into a string, and the page unpacks it on arrival.
 */
tree: Tree, };

/**
 * A variant, with a run in which it can be seen to fall.
 */
export type FoundVariant = { components: Array<Formula>, support: Array<Formula>, run: Execution | null, };

/**
 * A piece of a sentence.
 */
export type Fragment = string | Formula;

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

export type Generalised = { left: Side, right: Side, result: Formula, variables: Array<Difference>, };

export type Given = { formula: Formula, origin: string, };

/**
 * The size of a method's approximation after some iterations, for the chart.
 */
export type Growth = { iteration: number, rawSize: number, simplifiedSize: number, clauses: number, };

/**
 * One of a list of hints, of which each gives more away than the one before.
 */
export type Hint = { title: string, text: Array<Fragment>, 
/**
 * The states of a real run at the loop's head.
 */
run: Table | null, };

/**
 * How the generalisation variables move together, counting back from the exit.
 */
export type InductiveDefinition = { putative: Formula, variables: Array<DefinedVariable>, };

export type Input = { name: string, kind: InputKind, };

export type InputKind = "natural" | "integer" | "truth" | "array";

/**
 * One round of induction-iteration.
 */
export type Iteration = { index: number, 
/**
 * Pⱼ as WLP gives it, and simplified.
 */
raw: Formula, simplified: Formula, 
/**
 * Whether the precondition establishes Iⱼ; absent where the prover cannot tell.
 */
established: boolean | null, 
/**
 * Whether Iⱼ implies Pⱼ₊₁; absent where the prover cannot tell or was not asked.
 */
inductive: boolean | null, growth: Growth, };

/**
 * One requirement, and what became of it.
 */
export type Judgement = { requirement: Requirement, loop: number | null, span: Span, 
/**
 * What has to be shown, as implications for people to read.
 */
claims: Array<Claim>, status: Status, 
/**
 * How it was proved, or what is wrong.
 */
explanation: Array<Fragment>, breach: Breach | null, };

/**
 * A language that programs may be written in.
 */
export type Language = "imp" | "c" | "python" | "dafny";

/**
 * A named law with its proof from the operators' definitions.
 */
export type LawProof = { name: string, title: string, statement: Formula, 
/**
 * The names of the earlier laws that the proof uses.
 */
uses: Array<string>, tree: ProcessTree, };

/**
 * One rewrite of a part of a formula.
 */
export type LawUse = { title: string, basis: Basis, before: Formula, after: Formula, 
/**
 * The place in `before` of the conjunct that goes, if that is all that happens.
 */
gone: Array<number> | null, };

export type LoopHead = { span: Span, written: string | null, variant: string | null, };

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

export type LoopVariant = { line: number, 
/**
 * The components, which are compared lexicographically; none unless the program ends.
 */
variant: Array<Formula>, 
/**
 * The invariants on which the proof that it ends relies.
 */
support: Array<Formula>, };

/**
 * A way to find invariants.
 */
export type Method = "auto" | "paper" | "iteration" | "distil" | "derive" | "guess";

/**
 * The start, a middle turn or the exit.
 */
export type Moment = { title: string, 
/**
 * By bar, where each cut falls. Neighbours differ by 0, by 1 for one cell, or else by more.
 */
places: Array<Array<number>>, 
/**
 * The same in words.
 */
description: Array<Fragment>, };

export type Move = "show" | "part" | "same" | "enough" | "fact" | "suppose" | "case" | "done" | "leap";

/**
 * How a node is laid out. A packed tree gives it as a letter, in this order from `a`.
 */
export type NodeKind = "number" | "truth" | "variable" | "operator" | "relation" | "connective" | "power" | "not" | "call" | "apply" | "binder" | "if" | "case" | "folded" | "implicit" | "negation" | "select" | "store" | "aggregate" | "table" | "list" | "slice" | "chain";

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
 * The program as a Hoare proof outline.
 */
export type Outline = { lines: Array<OutlineLine>, };

export type OutlineLine = { indent: number, role: Role, 
/**
 * For an assertion, one formula; for code, keywords and formulas.
 */
text: Array<Fragment>, };

/**
 * By loop, the user's texts that take the place of those written in the program.
 */
export type Own = { invariants: Array<string | null>, variants: Array<string | null>, };

/**
 * How much of a run a hand-out holds.
 */
export type Part = "all" | "derivation" | "outline" | "diagrams";

export type Performance = { execution: Execution, diagrams: Array<Diagram>, 
/**
 * For each row at a loop's head, the bars of that loop's diagram; none if nothing is drawn.
 */
scenes: Array<Array<FilledBar>>, };

/**
 * What a step shows. Permalinks name steps by these kinds, so a kind keeps its name.
 */
export type Picture = { "kind": "exit" } & Exit | { "kind": "wlp" } & Wlp | { "kind": "simplification" } & Simplification | { "kind": "embedding" } & EmbeddingChecks | { "kind": "generalisation" } & Generalised | { "kind": "renaming" } & Renaming | { "kind": "definition" } & InductiveDefinition | { "kind": "closedForm" } & ClosedForm | { "kind": "rewrite" } & Rewrite | { "kind": "iteration" } & Iteration | { "kind": "candidates" } & Candidates | { "kind": "requirement" } & Judgement | { "kind": "outline" } & Outline | { "kind": "failingRun" } & Execution | { "kind": "stuck" } & Stuck | { "kind": "variant" } & FoundVariant | { "kind": "diagram" } & Diagram | { "kind": "distillation" } & Distilling;

/**
 * One line of the idea.
 */
export type Point = { title: string, text: Array<Fragment>, 
/**
 * The first of the steps that it stands for.
 */
step: number, };

export type ProcessKind = "unfold" | "case" | "constructor" | "lemma" | "whistle" | "generalise" | "fold" | "leaf";

export type ProcessNode = { kind: ProcessKind, 
/**
 * The configuration, or the goal.
 */
term: Formula, 
/**
 * What the edge from its parent says, such as `x = Succ u`.
 */
edge: Array<Fragment> | null, 
/**
 * What happened here.
 */
note: Array<Fragment>, children: Array<number>, 
/**
 * The ancestor that a fold returns to, or that blew the whistle.
 */
back: number | null, };

/**
 * A process tree or a proof. The root is first, and nodes refer to each other by place.
 */
export type ProcessTree = { nodes: Array<ProcessNode>, };

/**
 * It is sent as `{ [kind]: fields }`, which takes far less code to read than a `kind` among the fields.
 */
export type Question = { "kind": "survey", source: string, options: Options, } | { "kind": "read", source: string, options: Options, } | { "kind": "verify", source: string, options: Options, } | { "kind": "verdicts", source: string, options: Options, } | { "kind": "check", source: string, options: Options, own: Own, } | { "kind": "terminate", source: string, options: Options, own: Own | null, } | { "kind": "work", source: string, options: Options, own: Own | null, ending: boolean, } | { "kind": "hint", source: string, options: Options, own: Own, index: number, } | { "kind": "guess", source: string, options: Options, step: number, text: string, } | { "kind": "execute", source: string, options: Options, own: Own, inputs: Array<[string, string]>, choices: Array<string>, } | { "kind": "terms", left: string, right: string, } | { "kind": "export", source: string, options: Options, format: Format, part: Part, } | { "kind": "compress", text: string, } | { "kind": "distil", source: string, level: number, } | { "kind": "prove", source: string, } | { "kind": "law", name: string, } | { "kind": "format", source: string, options: Options, } | { "kind": "decode", name: string, bytes: Array<number>, };

/**
 * What holds between two cuts.
 */
export type Region = { from: number, to: number, labels: Array<Array<Fragment>>, };

/**
 * The one line that heads an attempt at an invariant, or at an approximation.
 */
export type Remark = { standing: Standing, title: string, text: Array<Fragment>, };

/**
 * An approximation repeats an earlier one, so it is the putative invariant.
 */
export type Renaming = { earlier: number, later: number, earlierFormula: Formula, laterFormula: Formula, pairs: Array<[string, string]>, };

/**
 * The reply has the question's kind, or else is `refused`.
 */
export type Reply = { "kind": "refused", diagnostics: Array<Diagnostic>, } | { "kind": "survey", detected: Language, functions: Array<string>, } | { "kind": "read", diagnostics: Array<Diagnostic>, reading: string, 
/**
 * The function on show, if the text has any.
 */
function: string | null, loops: Array<LoopHead>, inputs: Array<Input>, locals: boolean, } | { "kind": "verify", run: Run, derivation: Derivation, story: Story, 
/**
 * What is to be said beside the text.
 */
warnings: Array<Diagnostic>, 
/**
 * Outside the plain notation: by loop, its invariant's first conjunct, its first two, and so on.
 */
native: Array<Array<string>> | null, } | { "kind": "verdicts", functions: Array<FunctionReport>, } | { "kind": "check", verdict: Verdict, remark: Remark, judgements: Array<Judgement>, diagrams: Array<Diagram>, } | { "kind": "terminate", termination: Termination, } | { "kind": "work", proofs: Array<Worked>, } | { "kind": "hint", hints: Array<Hint>, } | { "kind": "guess", remark: Remark, } | { "kind": "badPart", index: number, diagnostics: Array<Diagnostic>, } | { "kind": "execute" } & Performance | { "kind": "terms", comparison: Comparison, } | { "kind": "export", text: string, } | { "kind": "compress", text: string, } | { "kind": "distil" } & DistillationView | { "kind": "prove" } & TheoremView | { "kind": "law", proof: LawProof, } | { "kind": "format", text: string, } | { "kind": "decode", text: string, language: Language, };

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
 * One formula gives way to another; the step's sentence says why.
 */
export type Rewrite = { before: Formula, after: Formula, };

export type Role = "code" | "assertion" | "consequence" | "invariant" | "frame";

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
 * One search for one loop's invariant. An inner loop may be searched many times.
 */
export type Search = { loop: number, line: number, stage: Stage, 
/**
 * The search of the enclosing loop that asked for this one.
 */
parent: number | null, approximations: Array<Approximation>, 
/**
 * One point for each pass through the body, with the step that completes the pass.
 */
growth: Array<[number, Growth]>, };

/**
 * How serious a diagnostic is.
 */
export type Severity = "error" | "warning" | "note";

export type Side = { 
/**
 * `(2)`, or `path 1`.
 */
label: string, 
/**
 * The conjuncts that have a partner, lined up.
 */
formula: Formula, 
/**
 * The conjuncts that have none.
 */
dropped: Array<Formula>, };

export type Simplification = { paths: Array<SimplifiedPath>, };

export type SimplifiedPath = { conditions: Array<Formula>, before: Formula, after: Formula, laws: Array<LawUse>, 
/**
 * Why no run takes this path, if none does.
 */
dropped: Array<Fragment> | null, };

/**
 * A stretch of the source text, in each of the units that its readers count in.
 */
export type Span = { 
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
 * A part of a method, and whose idea it is.
 */
export type Stage = { name: string, 
/**
 * `Hamilton (2017)`, say, or `Loopstill` for our own.
 */
credit: string, };

export type Standing = "right" | "wrong" | "undecided" | "blank";

/**
 * Whether a requirement holds.
 */
export type Status = "proved" | "broken" | "unknown";

/**
 * One idea, with a heading and a sentence written from this run's own terms.
 */
export type Step = { heading: string, explanation: Array<Fragment>, stage: Stage, 
/**
 * The loop that it is about, by source order from 0.
 */
loop: number | null, 
/**
 * The search that it belongs to, by its place in the derivation.
 */
search: number | null, 
/**
 * The number, from 1, of the approximation in that search that it works on or towards.
 */
approximation: number | null, 
/**
 * The source to light up.
 */
span: Span | null, picture: Picture, };

export type Story = { 
/**
 * Empty if the route is too short to need an opening.
 */
idea: Array<Point>, 
/**
 * In order. The steps in none of them are the route, and the last step is always on it.
 */
asides: Array<Aside>, };

/**
 * A method has no more to try.
 */
export type Stuck = { tried: Array<Array<Fragment>>, best: Formula | null, open: Judgement | null, 
/**
 * The step where things went wrong.
 */
culprit: number | null, suggestion: Array<Fragment> | null, 
/**
 * A change to the source that may help.
 */
edit: Edit | null, };

/**
 * Rows of values under headings.
 */
export type Table = { headings: Array<Fragment>, rows: Array<Array<Fragment>>, };

/**
 * Whether a program ends, and why.
 */
export type Termination = { answer: TerminationAnswer, 
/**
 * The variants, the input of an endless run, or why neither was found.
 */
summary: Array<Fragment>, 
/**
 * The loop or the variant that the summary is about.
 */
span: Span | null, loops: Array<LoopVariant>, 
/**
 * The start of an endless run, with the choices for its first turns.
 */
counterexample: Counterexample | null, judgements: Array<Judgement>, steps: Array<Step>, story: Story, };

export type TerminationAnswer = "ends" | "neverEnds" | "unknown";

/**
 * A verdict on a statement, for the page.
 */
export type TheoremView = { statement: Formula, verdict: Verdict, explanation: Array<Fragment>, tree: ProcessTree | null, };

export type Tree = { kind: NodeKind, 
/**
 * What a drawing of the tree writes in this node: `∧`, `x`, `12`, `gcd`, `λk`, `CASE`.
 */
label: string, 
/**
 * The variable that a binder or a `CASE` binds.
 */
binds?: string, 
/**
 * Whether it needs parentheses where it stands, with exponents raised.
 */
bracketed?: boolean, children?: Array<Tree>, };

/**
 * The answer to a question about a program or a statement.
 */
export type Verdict = "proved" | "refuted" | "unknown" | "error";

/**
 * The assertion moves up through one statement, on every path.
 */
export type Wlp = { 
/**
 * The statements passed so far and those to come, top to bottom, as source lines.
 */
lines: Array<string>, 
/**
 * The line that this step passes.
 */
current: number, paths: Array<WlpPath>, };

export type WlpPath = { 
/**
 * The conditions under which this path is taken, as far as they are known yet.
 */
conditions: Array<Formula>, 
/**
 * What must hold below the statement.
 */
below: Formula, 
/**
 * What must therefore hold above it.
 */
above: Formula, 
/**
 * The places in `below` that the statement replaces; the same places in `above` hold the result.
 */
changed: Array<Array<number>>, };

/**
 * The reductions that evaluation takes with every variable at `size`; absent past the limit.
 */
export type Work = { size: number, input: number | null, residual: number | null, };

/**
 * The proof of a requirement.
 */
export type Worked = { requirement: Requirement, loop: number | null, paths: Array<WorkedPath>, 
/**
 * How many further obligations are not worked out.
 */
omitted: number, };

/**
 * One move. The goal is the formula of the latest unnumbered line that is no deeper.
 */
export type WorkedLine = { 
/**
 * How many cases and parts it is inside.
 */
depth: number, move: Move, 
/**
 * The number by which later lines cite it.
 */
number: number | null, formula: Formula | null, 
/**
 * The places in the formula that this move has changed.
 */
changed: Array<Array<number>>, reason: Array<Fragment>, 
/**
 * The numbers that the reason cites.
 */
cites: Array<number>, };

/**
 * The proof of one obligation.
 */
export type WorkedPath = { 
/**
 * What is shown, and on which path.
 */
title: Array<Fragment>, 
/**
 * Whether it is a check of the language's, such as on an index, and not the user's claim.
 */
isDemanded: boolean, 
/**
 * The hypotheses that some line needs, numbered from 1.
 */
given: Array<Given>, calculations: Array<Calculation>, };
