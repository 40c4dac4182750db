//! What kind of claim a conjunct is, without giving it away.

use crate::report::{Text, text};
use crate::term::{Head, Name, Op, Term};

/// The end of a sentence that begins "You need".
pub(super) fn shape(conjunct: &Term, changing: &[Name]) -> Text {
    let names = conjunct.free_variables();
    let subject = names.iter().find(|it| changing.contains(it));
    let subject = subject.filter(|_| conjunct.head().binder(0).is_none());
    let outline = with_gaps(conjunct, subject);
    let (kind, link) = match conjunct.head() {
        Head::Op(Op::Eq) => ("an equation", " in "),
        Head::Op(Op::Lt | Op::Le | Op::Gt | Op::Ge) => ("a bound", " in "),
        Head::Op(Op::Implies | Op::Or) => ("a claim with two cases", ", about "),
        Head::All(_) => ("a claim for every index in a range", ", about "),
        Head::Exists(_) => ("a claim that some number exists", ", about "),
        Head::Permutation => ("to say that no entry is lost or gained", " between "),
        _ => ("a claim", " about "),
    };
    let mut words = text![kind];
    let gaps = outline
        .positions(&|it| it.as_var().is_some_and(|it| it.as_str() == "?"))
        .len();
    // With one gap, its variables would be the answer.
    for (place, name) in names.iter().enumerate().filter(|_| gaps != 1) {
        let last = if place + 1 == names.len() {
            " and "
        } else {
            ", "
        };
        words.extend(text![if place == 0 { link } else { last }, name]);
    }
    words.extend(match gaps {
        0 => text!["."],
        _ => text![". Complete it: ", &outline],
    });
    words
}

fn with_gaps(term: &Term, subject: Option<&Name>) -> Term {
    term.replace(|part| {
        let is_blank = match part.view() {
            // The 1 and the 0 of a count are never written.
            (Head::If, [test, one, zero]) if *one == Term::one() && *zero == Term::zero() => {
                let test = with_gaps(test, subject);
                return Some(Term::conditional(test, one.clone(), zero.clone()));
            }
            (Head::Var(name), _) => name.sort().is_number() && Some(name) != subject,
            (head, _) => matches!(head, Head::Num(_) | Head::Length),
        };
        is_blank.then(|| Term::var(&Name::of("?", part.sort())))
    })
}
