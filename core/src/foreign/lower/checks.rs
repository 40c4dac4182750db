//! The assertions that the language demands, without those that are evident where they stand.

use super::super::ranges::{as_order, is_zero, split};
use super::super::tree::*;
use super::Lowering;
use super::value::{Value, at_least_zero, compare, provided};
use crate::prelude::*;
use crate::program::{Assertion, Role, Statement, StatementKind};
use crate::syntax::Place;
use crate::term::{Head, Integer, Op, Term};

/// The most facts that one search for a chain of comparisons follows.
const MOST_LINKS: u32 = 60;
/// A larger term is not searched for its sign.
const LARGEST_SIGNED: u64 = 60;

impl Lowering<'_> {
    pub(super) fn demand(&mut self, claim: &Term, fault: &str, place: Place) {
        self.check(claim, Role::Demanded(fault.into()), place);
    }

    pub(super) fn model(&mut self, claim: &Term, event: &str, place: Place) {
        self.check(claim, Role::Modelled(event.into()), place);
    }

    pub(super) fn check(&mut self, claim: &Term, role: Role, place: Place) {
        let mut open = claim.conjuncts();
        open.retain(|conjunct| !self.is_evident(conjunct));
        if open.is_empty() {
            return;
        }
        let assertion = self.assertion(Term::conjunction(open), role, place);
        // A statement often reads one entry several times.
        let mut just_checked =
            self.out
                .iter()
                .rev()
                .take(8)
                .map_while(|earlier| match &earlier.kind {
                    StatementKind::Assert(earlier) => Some(&earlier.term),
                    _ => None,
                });
        if !just_checked.any(|earlier| *earlier == assertion.term) {
            self.emit(StatementKind::Assert(assertion), place);
        }
    }

    pub(super) fn assume(&mut self, claim: Term, role: Role, place: Place) {
        if claim.as_bool() != Some(true) || role == Role::Promised {
            self.emit(
                StatementKind::Assume(self.assertion(claim, role, place)),
                place,
            );
        }
    }

    pub(super) fn assertion(&self, term: Term, role: Role, place: Place) -> Assertion {
        Assertion {
            term,
            span: self.positions.span(place),
            role,
        }
    }

    /// What its type says of a value.
    pub(super) fn range_of(&self, value: &Value) -> Term {
        let is_narrow = matches!(value.kind.scalar, Scalar::Narrow(..));
        if !value.kind.is_natural() && !is_narrow || value.kind.shape == Shape::Other {
            return Term::truth(true);
        }
        let fits = |number: &Term| match value.kind.scalar {
            Scalar::Narrow(bits, is_signed) => {
                let low = -(i32::from(is_signed) << (bits - 1));
                number.within(Term::integer(low), Term::integer(low + (1 << bits)))
            }
            _ => at_least_zero(number),
        };
        if value.kind.is_single() {
            return fits(&value.term);
        }
        let index = self.index_name();
        let entry = fits(&Term::select(value.term.clone(), Term::var(&index)));
        if value.kind.shape == Shape::Pointer && value.range.is_none() {
            return Term::all(&index, &entry);
        }
        let [low, high] = value.bounds();
        Term::all(&index, &Term::var(&index).within(low, high).implies(&entry))
    }

    /// Lowers something that is evaluated only where `guard` holds, and gives its statements.
    pub(super) fn under(
        &mut self,
        guard: &Term,
        work: &mut dyn FnMut(&mut Self) -> Read<Value>,
    ) -> Read<(Value, Vec<Statement>)> {
        let (known, start) = (self.facts.len(), self.out.len());
        self.facts.extend(guard.conjuncts());
        let value = work(self)?;
        self.facts.truncate(known);
        Ok((value, self.out.split_off(start)))
    }

    /// Emits statements that only check, assume and choose, each made conditional on the guard.
    pub(super) fn emit_guarded(&mut self, guard: &Term, statements: Vec<Statement>) {
        self.emit_wrapped(statements, &|claim| provided(guard, claim));
    }

    pub(super) fn emit_wrapped(
        &mut self,
        statements: Vec<Statement>,
        wrap: &dyn Fn(&Term) -> Term,
    ) {
        for mut statement in statements {
            if let StatementKind::Assert(claim) | StatementKind::Assume(claim) = &mut statement.kind
            {
                claim.term = wrap(&claim.term);
                if claim.term.as_bool() == Some(true) && claim.role != Role::Promised {
                    continue;
                }
            }
            self.out.push(statement);
        }
    }

    /// Whether the claim follows from the facts at hand by a short chain of comparisons.
    pub(super) fn is_evident(&self, claim: &Term) -> bool {
        let orders = |op| {
            claim
                .as_binary()
                .is_some_and(|(_, left, right)| self.is_evident(&compare(op, left, right)))
        };
        if claim.as_bool() == Some(true) || self.known().any(|fact| fact == claim) {
            return true;
        }
        if matches!(claim.head(), Head::Op(Op::Ne)) {
            return orders(Op::Gt) || orders(Op::Lt);
        }
        let Some((low, gap, high)) = as_order(claim) else {
            return false;
        };
        let ((low, below), (high, above)) = (split(low), split(high));
        self.is_ordered(&low, below + gap - above, &high, &mut { MOST_LINKS })
    }

    fn known(&self) -> impl Iterator<Item = &Term> {
        self.facts[self.frame.first_fact..]
            .iter()
            .rev()
            .take(MOST_LINKS as usize)
    }

    /// Whether `low + gap <= high` is evident.
    fn is_ordered(&self, low: &Term, gap: Integer, high: &Term, links: &mut u32) -> bool {
        if gap <= Integer::ZERO && (low == high || is_zero(low) && self.is_natural(high)) {
            return true;
        }
        if low == high {
            return false;
        }
        for fact in self.known() {
            let orders = match fact.as_binary() {
                Some((Op::Eq, left, right)) => [Some((left, 0, right)), Some((right, 0, left))],
                _ => [as_order(fact), None],
            };
            for (from, known_gap, to) in orders.into_iter().flatten() {
                let ((from, below), (to, above)) = (split(from), split(to));
                if from == *low && *links > 0 {
                    *links -= 1;
                    if self.is_ordered(&to, &gap - (below + known_gap - above), high, links) {
                        return true;
                    }
                }
            }
        }
        false
    }

    /// Whether the types of its parts keep it from being negative.
    fn is_natural(&self, term: &Term) -> bool {
        let has_natural_type = |term: &Term| {
            let mut bindings = self.bindings[self.frame.first_binding..]
                .iter()
                .chain(&self.globals);
            bindings.any(|each| each.value.kind.is_natural() && each.value.term == *term)
        };
        match term.view() {
            _ if term.size() > LARGEST_SIGNED => false,
            (Head::Num(_) | Head::Length, _) => true,
            (Head::Op(Op::Add | Op::Mul | Op::Div | Op::Mod | Op::Quot | Op::Rem), parts) => {
                parts.iter().all(|part| self.is_natural(part))
            }
            (Head::If, [_, then, otherwise]) => self.is_natural(then) && self.is_natural(otherwise),
            (Head::Call(name), _) => self
                .signatures
                .values()
                .any(|it| it.name == *name && it.result.is_natural()),
            // The bounds of every entry that is read are checked.
            (Head::Select, [array, _]) => has_natural_type(array),
            _ => has_natural_type(term),
        }
    }
}

/// Whether the statements change no variable that existed before them.
pub(super) fn are_passive(statements: &[Statement], may_choose: bool) -> bool {
    statements.iter().all(|statement| match &statement.kind {
        StatementKind::Assert(_) | StatementKind::Assume(_) => true,
        StatementKind::Choose(name) => may_choose && super::scope::is_choice(name),
        _ => false,
    })
}
