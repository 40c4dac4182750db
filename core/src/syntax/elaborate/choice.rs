//! Guarded commands and the guard `*`. A local, which starts with any value, makes the choice.

use super::statement::Written;
use super::{Built, Elaborator};
use crate::prelude::*;
use crate::program::{Assertion, Role, Statement, StatementKind};
use crate::syntax::problem::Place;
use crate::syntax::tree::Expr;
use crate::term::{Name, Op, Term};

const CHOICE: &str = "choice";

impl Elaborator<'_> {
    pub(super) fn enter_choice(&mut self) -> Name {
        self.enter_local(&CHOICE.into())
            .with_sort(self.typing.numbers.sort())
    }

    /// Puts the statements in a block that declares the choice.
    pub(super) fn leave_choice(&mut self, choice: Name, parts: &mut Vec<Statement>, place: Place) {
        self.locals.entry(CHOICE.into()).or_default().1 -= 1;
        let body = Box::new(self.join(core::mem::take(parts), place));
        parts.push(self.at(
            place,
            StatementKind::Block {
                locals: vec![choice],
                body,
            },
        ));
    }

    /// `IF * THEN S ELSE T`
    #[inline(never)]
    pub(super) fn either(
        &mut self,
        then: &Written,
        otherwise: Option<&Written>,
        place: Place,
        parts: &mut Vec<Statement>,
    ) -> Built<()> {
        let choice = self.enter_choice();
        let kind = StatementKind::If {
            condition: Term::var(&choice).equals(&Term::zero()),
            then: self.body(then)?,
            otherwise: match otherwise {
                Some(otherwise) => self.body(otherwise)?,
                None => Box::new(self.at(Place::at(place.end), StatementKind::Skip)),
            },
        };
        let mut whole = vec![self.at(place, kind)];
        self.leave_choice(choice, &mut whole, place);
        parts.append(&mut whole);
        Ok(())
    }

    pub(super) fn guards(&mut self, arms: &[(Expr, Written)]) -> Built<Vec<Term>> {
        arms.iter().map(|(guard, _)| self.term(guard)).collect()
    }

    /// `if … fi`
    #[inline(never)]
    pub(super) fn selection(
        &mut self,
        arms: &[(Expr, Written)],
        place: Place,
        parts: &mut Vec<Statement>,
    ) -> Built<()> {
        let guards = self.guards(arms)?;
        self.demand_bounds(&Vec::from_iter(&guards), place, parts)?;
        if !matches!(&guards[..], [first, second] if first.negated() == *second) {
            let assertion = Assertion {
                term: Term::disjunction(guards.clone()),
                span: self.positions.span(place),
                role: Role::Demanded("reaches an `if` none of whose guards is true".into()),
            };
            parts.push(self.at(place, StatementKind::Assert(assertion)));
        }
        self.choose_among(arms, &guards, place, parts)
    }

    /// Runs any arm whose guard is true, given that one is.
    #[inline(never)]
    pub(super) fn choose_among(
        &mut self,
        arms: &[(Expr, Written)],
        guards: &[Term],
        place: Place,
        parts: &mut Vec<Statement>,
    ) -> Built<()> {
        self.spend(
            guards.iter().map(Term::size).sum::<u64>() * guards.len() as u64,
            place,
        )?;
        let rivals = |position: usize| {
            let later = guards[position + 1..]
                .iter()
                .filter(|later| !exclude(&guards[position], later));
            Vec::from_iter(later.cloned())
        };
        let is_free = (0..guards.len()).any(|position| !rivals(position).is_empty());
        let choice = is_free.then(|| self.enter_choice());
        let mut bodies = Vec::new();
        for (_, body) in arms {
            bodies.push(self.body(body)?);
        }
        let mut whole = *bodies
            .pop()
            .unwrap_or_else(|| Box::new(self.at(place, StatementKind::Skip)));
        for (position, then) in bodies.into_iter().enumerate().rev() {
            let mut condition = guards[position].clone();
            if let (Some(choice), rivals @ [_, ..]) = (&choice, &rivals(position)[..]) {
                // It gives way to a later arm only if that one can run.
                let is_chosen = Term::var(choice).equals(&Term::num(position));
                let is_last = Term::conjunction(rivals.iter().map(Term::negated));
                condition =
                    Term::binary(Op::And, condition, Term::binary(Op::Or, is_chosen, is_last));
            }
            let (place, otherwise) = (
                arms[position].0.place.to(whole.span.into()),
                Box::new(whole),
            );
            whole = self.at(
                place,
                StatementKind::If {
                    condition,
                    then,
                    otherwise,
                },
            );
        }
        let mut whole = match whole.kind {
            StatementKind::Sequence(steps) => steps,
            _ => vec![whole],
        };
        if let Some(choice) = choice {
            self.leave_choice(choice, &mut whole, place);
        }
        parts.append(&mut whole);
        Ok(())
    }
}

/// Whether the two plainly cannot both hold, as `x < y` and `y < x`.
fn exclude(first: &Term, second: &Term) -> bool {
    // The outcomes of a comparison that a relation allows: less, equal and greater.
    let outcomes = |op| match op {
        Op::Lt => 0b100,
        Op::Le => 0b110,
        Op::Eq => 0b010,
        Op::Ne => 0b101,
        Op::Ge => 0b011,
        Op::Gt => 0b001,
        _ => 0b111,
    };
    let clash = |one: &Term, other: &Term| match (one.as_binary(), other.as_binary()) {
        (Some((op, a, b)), Some((rival, c, d))) if (a, b) == (c, d) => {
            outcomes(op) & outcomes(rival) == 0
        }
        (Some((op, a, b)), Some((rival, c, d))) if (a, b) == (d, c) => {
            outcomes(op) & outcomes(rival.mirrored().unwrap_or(rival)) == 0
        }
        _ => one.negated() == *other,
    };
    let others = second.conjuncts();
    (first.conjuncts().iter()).any(|one| others.iter().any(|other| clash(one, other)))
}
