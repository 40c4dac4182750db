//! The terms that people write in a shorter way, such as `-x`, `a[i..j)` and `[1, 2]`.
//!
//! The reader builds each in just the form that is recognised here, so the short way reads back.

use crate::prelude::*;
use crate::term::{Aggregate, Head, Hint, Name, Op, Path, Sort, Term};

/// A longer list is shown as the table that it is.
const LONGEST_LIST: usize = 200;
/// The variables of `sorted`. A claim that its writer spelled out with others stays spelled out.
const SORTED_VARIABLES: [&str; 2] = ["u", "v"];

/// A term's short form, with the places of the parts that it shows.
pub(super) enum Figure {
    Negation,
    /// Over `low <= k < high`, or `<= high` if it is closed. The places are of the two and the body.
    Fold {
        is_count: bool,
        is_closed: bool,
        parts: [Path; 3],
    },
    List(Vec<Path>),
    Slice(Stretch),
    Sorted(Stretch),
    /// A conjunction that starts `x <= k /\ k < y`, about a bound variable.
    Chain,
}

/// `array[low..high)`. It may start at 0, and it may be the whole array.
pub(super) struct Stretch {
    pub array: Path,
    pub low: Option<Path>,
    pub high: Option<Path>,
}

impl Figure {
    pub fn of(term: &Term) -> Option<Figure> {
        match term.view() {
            (Head::Op(Op::Sub), _) => term.as_negation().map(|_| Figure::Negation),
            (Head::Op(Op::And), [first, rest]) => is_chain(first, rest).then_some(Figure::Chain),
            (Head::Fold(aggregate, _), [_, high, body]) => Some(fold(*aggregate, high, body)),
            (Head::Table(_), [length, body]) => slice(length, body)
                .map(Figure::Slice)
                .or_else(|| list(length, body)),
            (Head::All(hint), _) if hint.0.as_str() == SORTED_VARIABLES[0] => {
                sorted(term, hint.0.sort())
            }
            _ => None,
        }
    }
}

fn is_chain(first: &Term, rest: &Term) -> bool {
    let second = match rest.as_binary() {
        Some((Op::And, second, _)) => second,
        _ => rest,
    };
    match (first.as_binary(), second.as_binary()) {
        (Some((Op::Le | Op::Lt, _, middle)), Some((Op::Le | Op::Lt, same, _))) => {
            matches!(middle.head(), Head::Bound(_)) && middle == same
        }
        _ => false,
    }
}

fn fold(aggregate: Aggregate, high: &Term, body: &Term) -> Figure {
    let is_count = aggregate == Aggregate::Sum
        && matches!(body.view(), (Head::If, [_, one, zero]) if *one == Term::one() && *zero == Term::zero());
    // The reader works out `<= 5` and `<= n - 1`.
    let is_closed = matches!(high.as_binary(), Some((Op::Add, last, one)) if *one == Term::one()
        && last.as_integer().is_none()
        && !matches!(last.as_binary(), Some((Op::Sub, _, less)) if less == one));
    let inside = |position, is_inside| {
        if is_inside {
            vec![position, 0]
        } else {
            vec![position]
        }
    };
    Figure::Fold {
        is_count,
        is_closed,
        parts: [vec![0], inside(1, is_closed), inside(2, is_count)],
    }
}

fn list(length: &Term, mut body: &Term) -> Option<Figure> {
    let length = usize::try_from(length.as_num()?)
        .ok()
        .filter(|length| *length <= LONGEST_LIST)?;
    let (mut items, mut place) = (Vec::new(), vec![1]);
    for index in 1..length {
        let (Head::If, [test, item, later]) = body.view() else {
            return None;
        };
        if *test != bound(0).equals(&Term::num(index - 1)) || outside(item).is_none() {
            return None;
        }
        items.push([&place[..], &[1]].concat());
        place.push(2);
        body = later;
    }
    if outside(body).is_none()
        || (length == 0 && *body != Term::zero() && body.as_bool() != Some(false))
    {
        return None;
    }
    items.extend((length > 0).then_some(place));
    Some(Figure::List(items))
}

fn slice(length: &Term, body: &Term) -> Option<Stretch> {
    let (Head::Select, [array, index]) = body.view() else {
        return None;
    };
    outside(array)?;
    let (low, high) = match (index.as_binary(), length.as_binary()) {
        _ if *index == bound(0) => (None, vec![0]),
        (Some((Op::Add, left, right)), Some((Op::Sub | Op::Monus, _, low)))
            if [[left, right], [right, left]].contains(&[&low.shift(1), &bound(0)]) =>
        {
            (Some(vec![0, 1]), vec![0, 0])
        }
        _ => return None,
    };
    Some(Stretch {
        array: vec![1, 0],
        low,
        high: Some(high),
    })
}

fn sorted(term: &Term, sort: Sort) -> Option<Figure> {
    let places = [
        vec![0, 0, 1, 0, 0],
        vec![0, 0, 0, 0, 0],
        vec![0, 0, 0, 1, 1, 1],
    ];
    let part = |place: &Path| {
        let inside = place
            .iter()
            .try_fold(term, |term, step| term.args().get(*step as usize))?;
        outside(&outside(inside)?)
    };
    let (array, low, high) = (part(&places[0])?, part(&places[1])?, part(&places[2])?);
    if *term != sorted_between(&array, &low, &high, sort) {
        return None;
    }
    let is_from_zero = low == Term::zero();
    let is_whole = is_from_zero && high == Term::length(array);
    let [array, low, high] = places;
    Some(Figure::Sorted(Stretch {
        array,
        low: (!is_from_zero).then_some(low),
        high: (!is_whole).then_some(high),
    }))
}

/// The array and the two ends of a slice.
pub(crate) fn as_slice(term: &Term) -> Option<[Term; 3]> {
    let (Head::Table(_), [length, body]) = term.view() else {
        return None;
    };
    let Stretch { array, low, high } = slice(length, body)?;
    let low = low.map_or(Term::zero(), |place| term.at(&place).clone());
    Some([outside(term.at(&array))?, low, term.at(&high?).clone()])
}

/// `sorted array[low..high)`, with variables of this sort.
pub(crate) fn sorted_between(array: &Term, low: &Term, high: &Term, sort: Sort) -> Term {
    let links = [
        Term::binary(Op::Le, low.shift(2), bound(1)),
        Term::binary(Op::Lt, bound(1), bound(0)),
        Term::binary(Op::Lt, bound(0), high.shift(2)),
    ];
    let [earlier, later] = [1, 0].map(|index| Term::select(array.shift(2), bound(index)));
    let body = Term::conjunction(links).implies(&Term::binary(Op::Le, earlier, later));
    (SORTED_VARIABLES.iter()).rfold(body, |body, name| {
        Term::new(Head::All(Hint(Name::of(name, sort))), vec![body])
    })
}

/// The index that lies `index` after `start`.
pub(crate) fn shifted_by(start: &Term, index: Term) -> Term {
    if *start == Term::zero() {
        return index;
    }
    Term::binary(Op::Add, start.clone(), index)
}

/// The term as it reads outside the nearest binder, unless it mentions that binder's variable.
fn outside(term: &Term) -> Option<Term> {
    let opened = term.open(&Term::zero());
    (opened.shift(1) == *term).then_some(opened)
}

fn bound(index: u32) -> Term {
    Term::new(Head::Bound(index), Vec::new())
}
