use super::*;
use crate::report::plain;
use crate::syntax::read_program;

fn drawn(source: &str) -> (Program, Vec<Drawing>) {
    let reading = read_program(source);
    let program = (reading.value).unwrap_or_else(|| panic!("{:?}", reading.diagnostics));
    let prover = Prover::new(&program.definitions);
    let drawings = drawings(&program, &prover, &program.written());
    (program, drawings)
}

/// The first loop's moments, in words.
fn moments(source: &str) -> Vec<String> {
    let words = |moment: &Moment| plain(&moment.description).replace('`', "");
    let (_, drawings) = drawn(source);
    let moments = drawings.iter().take(1).flat_map(|it| &it.diagram.moments);
    moments.map(|it| words(it).trim().into()).collect()
}

/// What is drawn of an invariant for a loop that walks up an array, after some turns.
fn walking(invariant: &str) -> String {
    let source = format!(
        "INTEGERS {{ n = len a /\\ n = len b }} i := 0; s := 0;
         WHILE i < n DO {{ ({invariant}) }} BEGIN s := s + a[i]; a[i] := b[i]; i := i + 1 END {{ True }}"
    );
    moments(&source).get(1).cloned().unwrap_or_default()
}

const FLAG: &str = r"
    { (ALL k : 0 <= k < len a : a[k] <= 2) }
    r := 0; w := 0; b := len a;
    WHILE w < b DO
      { r <= w /\ (ALL k : 0 <= k < r : a[k] = 0) /\ (ALL k : r <= k < w : a[k] = 1)
        /\ (ALL k : b <= k < len a : a[k] = 2) }
      IF a[w] = 0 THEN BEGIN a[w] := a[r]; a[r] := 0; r := r + 1; w := w + 1 END
      ELSE IF a[w] = 1 THEN w := w + 1
      ELSE BEGIN b := b - 1; a[w] := a[b]; a[b] := 2 END
    { True }";

#[test]
fn cuts_meet_at_the_start_and_at_the_exit() {
    let (_, drawings) = drawn(FLAG);
    let Diagram {
        bars,
        moments,
        rest,
        ..
    } = &drawings[0].diagram;
    let cuts = Vec::from_iter(bars[0].cuts.iter().map(|cut| cut.index.ascii()));
    assert_eq!(cuts, ["0", "r", "w", "b", "len a"]);
    let places = Vec::from_iter(moments.iter().map(|moment| &moment.places[0][..]));
    assert_eq!(
        places,
        [[0, 0, 0, 4, 4], [0, 4, 8, 12, 16], [0, 4, 8, 8, 12]]
    );
    assert_eq!(Vec::from_iter(rest.iter().map(Formula::ascii)), ["r <= w"]);
}

#[test]
fn a_state_fills_the_cells_and_shows_which_label_is_false() {
    let (program, drawings) = drawn(FLAG);
    let value = |name: crate::term::Name| {
        let text = match name.as_str() {
            "a" => "[0, 2, 1, 2]",
            "r" => "1",
            "w" => "2",
            _ => "3",
        };
        Some((name.clone(), Value::parse(name.sort(), text)?))
    };
    let state = program.names().into_iter().filter_map(value).collect();
    let filled = &drawings[0].filled(&program, &state).unwrap()[0];
    assert_eq!(filled.cells, ["0", "2", "1", "2"]);
    assert_eq!(filled.places, [0, 1, 2, 3, 4]);
    assert_eq!(filled.broken, [1]);
}

#[test]
fn each_kind_of_fact_has_its_label() {
    let cases = [
        ("ALL k : 0 <= k < i : x > a[k]", "a[0..i): < x."),
        (r"ALL k. k < 0 \/ k >= i \/ a[k] <> x", "a[0..i): ≠ x."),
        ("~(EX k : 0 <= k < i : a[k] = x)", "a[0..i): ≠ x."),
        ("EX k : 0 <= k <= i : a[k] = x", "a[0..i]: some entry = x."),
        ("ALL k : 0 <= k < i : b[k] = a[k]", "a[0..i): b[k] = a[k]."),
        (
            "ALL k : i <= k < n : a[k] = old(a[k])",
            "a[i..n): unchanged.",
        ),
        ("s = (SUM k : 0 <= k < i : a[k])", "a[0..i): sum = s."),
        ("ALL k : 1 <= k < i : a[k - 1] <= a[k]", "a[0..i): sorted."),
        (
            "ALL k : 0 <= k < i - 1 : a[k] > a[k + 1]",
            "a[0..i): strictly falling.",
        ),
        ("a[i] = x", "a[i]: = x."),
        (
            "permutation a (old(a))",
            "a[0..len a): a permutation of old(a).",
        ),
        (
            "s > 0 => (ALL k : 0 <= k < i : a[k] = 0)",
            "a[0..i): if s > 0: = 0.",
        ),
        ("ALL k : 0 <= k < n : a[k] = x => i <= k", "a[0..i): ≠ x."),
    ];
    for (invariant, words) in cases {
        assert_eq!(walking(invariant), words, "{invariant}");
    }
}

#[test]
fn two_binders_give_an_order_or_a_bound() {
    let pairs = |range: &str| walking(&format!("ALL p. ALL q. {range} => a[p] <= a[q]"));
    assert_eq!(pairs(r"0 <= p /\ p < q /\ q < i"), "a[0..i): sorted.");
    assert_eq!(
        pairs(r"0 <= q /\ q < p /\ p < i"),
        "a[0..i): sorted downwards."
    );
    assert_eq!(
        pairs(r"0 <= p /\ p < i /\ i <= q /\ q < n"),
        "a[0..i): ≤ all of a[i..n)."
    );
    assert_eq!(
        pairs(r"0 <= p /\ p < i /\ p < q /\ q < n"),
        "a[0..i): sorted; ≤ all of a[i..n)."
    );
    assert_eq!(
        pairs(r"i <= p /\ p < q /\ 0 <= q /\ q < n"),
        "a[i..n): sorted."
    );
}

#[test]
fn what_has_no_stretch_is_not_drawn() {
    for invariant in [
        "i <= len a",
        "ALL k : 0 <= k < i : a[2 * k] = 0",
        "s < 0 \\/ a[s] = x",
    ] {
        assert_eq!(walking(invariant), "", "{invariant}");
    }
}

#[test]
fn cuts_that_pass_each_other_go_on_separate_bars() {
    let (_, drawings) = drawn(
        r"i := 0; WHILE i < len a DO
          { (ALL k : 0 <= k < i : a[k] >= 0) /\ (ALL k : len a - i <= k < len a : a[k] >= 0) }
          i := i + 1 { True }",
    );
    assert_eq!(drawings[0].diagram.bars.len(), 2);
}

#[test]
fn a_showcase_fits_the_precondition_and_what_is_given() {
    let (program, _) =
        drawn(r"{ sorted a /\ n = len a } i := 0; WHILE i < n DO i := i + 1 { i = n }");
    let spelt = |state: State| Vec::from_iter(state.values().map(ToString::to_string));
    let array = program.names()[0].clone();
    let start = showcase(&program, &State::new()).unwrap();
    let cells = &start[&array].as_array().unwrap().cells;
    assert!(cells.len() == 8 && cells.is_sorted());
    let given = [(array.clone(), Value::parse(array.sort(), "[1, 5]").unwrap())];
    let start = showcase(&program, &given.into_iter().collect()).unwrap();
    assert_eq!(spelt(start), ["[1, 5]", "0", "2"]);
}

#[test]
fn a_showcase_stays_within_the_cells_of_an_array_that_has_no_length() {
    let (program, _) = drawn("i := 0; WHILE i < n DO BEGIN s := a[i]; i := i + 1 END { i = n }");
    let named = |text| {
        program
            .names()
            .into_iter()
            .find(|it| it.as_str() == text)
            .unwrap()
    };
    let cells = Value::parse(named("a").sort(), "[5, 9, 2, 7]").unwrap();
    let start = showcase(&program, &[(named("a"), cells)].into_iter().collect()).unwrap();
    assert_eq!(start[&named("n")].to_string(), "4");
}
