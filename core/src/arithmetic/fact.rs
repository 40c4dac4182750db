//! Constraints that remember what they follow from.

use super::unknown::Polynomial;
use super::{Integer, Literal, common_divisor};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use dashu_base::DivEuclid;

/// The literals that a conclusion rests on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Premises(Option<Rc<[Literal]>>);

/// Why reasoning about a set of constraints stopped short.
#[derive(Debug)]
pub(crate) enum Halt {
    /// These literals cannot all be true.
    Contradiction(Premises),
    Exhausted,
}

/// Under the premises, `sum >= 0` or `sum = 0`: the list that holds the fact says which.
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    pub sum: Polynomial,
    pub premises: Premises,
}

/// `form >= least`. The form has no constant, coprime coefficients and a positive leading one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Threshold {
    pub form: Polynomial,
    pub least: Integer,
}

/// A conjunction of constraints.
#[derive(Clone, Debug, Default)]
pub(super) struct System {
    pub equations: Vec<Fact>,
    pub inequalities: Vec<Fact>,
}

impl Premises {
    pub fn of(literal: Literal) -> Self {
        Premises(Some(Rc::new([literal])))
    }

    pub fn literals(&self) -> &[Literal] {
        self.0.as_deref().unwrap_or(&[])
    }

    pub fn and(&self, other: &Premises) -> Premises {
        match (self.literals(), other.literals()) {
            ([], _) => other.clone(),
            (_, []) => self.clone(),
            _ => [self, other].into_iter().collect(),
        }
    }
}

impl<'a> FromIterator<&'a Premises> for Premises {
    fn from_iter<I: IntoIterator<Item = &'a Premises>>(parts: I) -> Self {
        let all = parts.into_iter().flat_map(Premises::literals);
        let mut literals: Vec<Literal> = all.copied().collect();
        literals.arrange();
        literals.dedup();
        Premises(Some(literals.into()))
    }
}

impl From<Exhausted> for Halt {
    fn from(_: Exhausted) -> Self {
        Halt::Exhausted
    }
}

impl Fact {
    /// A fact that needs no premises.
    pub fn given(sum: Polynomial) -> Fact {
        Fact {
            sum,
            premises: Premises::default(),
        }
    }

    /// A consequence of this fact alone.
    pub fn with(&self, sum: Polynomial) -> Fact {
        Fact {
            sum,
            premises: self.premises.clone(),
        }
    }

    /// A consequence of this fact and another.
    pub fn joined(&self, other: &Fact, sum: Polynomial) -> Fact {
        Fact {
            sum,
            premises: self.premises.and(&other.premises),
        }
    }

    pub fn contradiction(&self) -> Halt {
        Halt::Contradiction(self.premises.clone())
    }

    /// Divides an equation by the common divisor of its coefficients. `None` if it says `0 = 0`.
    pub(super) fn primitive_equation(&self) -> Result<Option<Fact>, Halt> {
        let divisor = common_divisor(self.sum.varying().iter().map(|(_, factor)| factor));
        if self.sum.is_zero() {
            Ok(None)
        } else if self.sum.degree() == 0 || !(self.sum.constant_part() % &divisor).is_zero() {
            Err(self.contradiction())
        } else {
            let sum = self.sum.map_coefficients(|factor| factor / &divisor);
            Ok(Some(self.with(sum)))
        }
    }
}

impl Threshold {
    /// The threshold, and the truth value it has exactly when `sum >= 0` over the integers.
    /// `None` for a constant.
    pub fn of(sum: &Polynomial) -> Option<(Threshold, bool)> {
        let (_, leading) = sum.varying().last()?;
        let rising = *leading > Integer::ZERO;
        let divisor = common_divisor(sum.varying().iter().map(|(_, factor)| factor));
        let slack = sum.constant_part().div_euclid(&divisor);
        let (divisor, least) = if rising {
            (divisor, -slack)
        } else {
            (-divisor, slack + 1)
        };
        let form = (sum.varying().iter())
            .map(|(monomial, factor)| (monomial.clone(), factor / &divisor))
            .collect();
        Some((Threshold { form, least }, rising))
    }

    /// A sum that is at least 0 exactly when the threshold has this truth value.
    pub fn slack(&self, holds: bool) -> Polynomial {
        if holds {
            self.form.plus(-&self.least)
        } else {
            (-&self.form).plus(&self.least - 1)
        }
    }
}

impl System {
    /// An equivalent system with only the tightest bounds on each form. Bounds that meet become
    /// an equation.
    pub fn tidy(inequalities: Vec<Fact>, budget: &Budget) -> Result<System, Halt> {
        type Bound = Option<(Integer, Premises)>;
        let mut bounds: Map<Polynomial, [Bound; 2]> = Map::new();
        for fact in inequalities {
            budget.spend(2 + 2 * fact.sum.cost())?;
            let Some((Threshold { form, least }, holds)) = Threshold::of(&fact.sum) else {
                if fact.sum.constant_part() < Integer::ZERO {
                    return Err(fact.contradiction());
                }
                continue;
            };
            let bound = &mut bounds.entry(form).or_default()[usize::from(holds)];
            let is_tighter = bound.as_ref().is_none_or(|(old, premises)| {
                if least == *old {
                    fact.premises.literals().len() < premises.literals().len()
                } else {
                    (least > *old) == holds
                }
            });
            if is_tighter {
                *bound = Some((least, fact.premises));
            }
        }
        let mut system = System::default();
        for (form, [upper, lower]) in bounds {
            let fact = |(least, premises), holds| {
                let form = form.clone();
                let sum = Threshold { form, least }.slack(holds);
                Fact { sum, premises }
            };
            let lower = lower.map(|bound| fact(bound, true));
            let upper = upper.map(|bound| fact(bound, false));
            if let (Some(lower), Some(upper)) = (&lower, &upper) {
                let room = lower.sum.constant_part() + upper.sum.constant_part();
                if room <= Integer::ZERO {
                    let both = lower.joined(upper, lower.sum.clone());
                    if !room.is_zero() {
                        return Err(both.contradiction());
                    }
                    system.equations.push(both);
                    continue;
                }
            }
            system.inequalities.extend(lower.into_iter().chain(upper));
        }
        Ok(system)
    }

    /// The system as inequalities alone.
    pub fn flatten(mut self) -> Vec<Fact> {
        for equation in self.equations {
            self.inequalities.push(equation.with(-&equation.sum));
            self.inequalities.push(equation);
        }
        self.inequalities
    }
}
