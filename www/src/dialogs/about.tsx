const GLOSSARY = {
  Invariant:
    "An assertion that holds on entry to a loop, is kept by its body, and gives the postcondition once the guard is false.",
  Variant: "A quantity that each turn lowers and that cannot fall for ever, so that the loop ends.",
  WLP: "The weakest liberal precondition: the least that must hold before a statement if an assertion is to hold after it.",
  Approximation: "What must hold some number of turns before the loop is left.",
  Distillation:
    "A transformation that unfolds definitions and folds repeats. It simplifies what uses functions, and proves the laws that simplify the rest.",
  Embedding:
    "One term is embedded in another if deleting parts of the larger leaves the smaller. Coupling matches two nodes; diving passes over one.",
  Whistle: "The signal that a term has come back, larger, so that it is time to generalise.",
  Generalisation: "The shape that two terms share, with a new variable wherever they differ.",
  "Putative invariant":
    "The approximation at which the search comes to rest. It is not proved yet.",
  "Induction-iteration":
    "Suzuki and Ishihata’s older method, which adds a clause for each turn and never generalises.",
};

const NOTATION = [
  ["Statements", "x := E;  SKIP;  BEGIN … END"],
  ["Branches", "IF B THEN S ELSE S"],
  ["Loops", "WHILE B DO { invariant } S"],
  ["Numbers", "+  -  *  /  %  ^  min max gcd fib fact"],
  ["Assertions", "=  <>  <=  /\\  \\/  ~  =>  ALL x. A"],
  ["Arrays", "a[i]  len a  sorted a  (SUM k : 0 <= k < n : a[k])"],
  ["Jumps", "BREAK  CONTINUE  RETURN"],
];

export function About() {
  return (
    <>
      <p>
        Start from what is true when the loop ends, and work backwards through its body, one turn at
        a time. Sooner or later an earlier formula comes back, a little larger. Put a variable where
        it has grown, and go on. When a formula comes back unchanged but for names, solve for the
        new variables, and prove that the result is an invariant.
      </p>
      <p>
        <b>Proved</b> means proved for all inputs. <b>Refuted</b> comes with a run that fails.
        Anything else is <b>unknown</b>, with a reason. Whether the loop ends is a second question,
        with an answer of its own.
      </p>
      <p>
        <b>Hamilton's method</b> keeps to the paper. <b>Automatic</b> starts with it and goes
        further when it fails. Step with <kbd>←</kbd> <kbd>→</kbd> <kbd>Home</kbd> <kbd>End</kbd>.
      </p>
      <h3>Writing a program</h3>
      <p>
        Paste C, Java, Python or Dafny with its assertions or its contract; <b>New</b> shows how. In
        the plain notation, put the precondition above the program and the postcondition below, in
        braces. There numbers are naturals and subtraction stops at 0, unless the first word is{" "}
        <code>INTEGERS</code>.
      </p>
      <dl class="ledger">
        {NOTATION.map(([name, forms]) => (
          <div class="row" key={name}>
            <dt>{name}</dt>
            <dd>
              <code>{forms}</code>
            </dd>
          </div>
        ))}
      </dl>
      <h3>Glossary</h3>
      <dl class="ledger">
        {Object.entries(GLOSSARY).map(([word, meaning]) => (
          <div class="row" key={word}>
            <dt>{word}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <h3>The paper</h3>
      <p>
        G. W. Hamilton,{" "}
        <cite>Generating Loop Invariants for Program Verification by Transformation</cite>, Workshop
        on Verification and Program Transformation (VPT), 2017.
      </p>
    </>
  );
}
