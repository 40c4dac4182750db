//! The rounds of the search, cheapest first. Each adds candidates to those of the rounds before it.

use super::arrays;
use super::facts::{ProgramFacts, has_entries};
use super::limits::{
    STEPS_FOR_ALGEBRA, STEPS_FOR_FIRST_ALGEBRA, STEPS_FOR_INDUCTION, STEPS_FOR_LAST_ALGEBRA,
    STEPS_FOR_LAST_INDUCTION,
};
use super::pool::{Id, Pool};
use super::proposals::Proposer;
use super::selection::Patience;
use super::shapes::{is_linear, is_opaque};
use crate::arithmetic::Polynomial;
use crate::prelude::*;
use crate::report::Stage;
use crate::term::{Head, Op, Sort, Term};

const HIGHEST_DEGREE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Round {
    Recurrences,
    /// Takes the place of the first round where there are arrays.
    Ranges,
    GuardedRanges,
    Mutation,
    Guards,
    Polynomials,
    ExtraTerms,
    Cases,
    /// Learns from the obligations that failed in the round before.
    Feedback,
    /// Proposes nothing, but gives the prover more time.
    Persistence,
}

/// The rounds in the order that suits the program.
pub(super) fn rounds(facts: &ProgramFacts) -> Vec<Round> {
    use Round::*;
    if has_entries(facts.program) {
        return vec![
            Ranges,
            GuardedRanges,
            Mutation,
            Guards,
            Polynomials,
            Cases,
            Feedback,
            Persistence,
        ];
    }
    let has_functions = |term: &&Term| {
        term.contains(|part| is_opaque(part) && !matches!(part.head(), Head::Op(Op::Monus)))
    };
    // A polynomial can tell the phases of a linear program apart, but cases read better.
    let middle: &[Round] = if is_linear_program(facts) {
        &[Guards, Mutation, Cases, Feedback, Polynomials, ExtraTerms]
    } else if facts.terms.iter().any(has_functions) {
        &[Mutation, Polynomials, ExtraTerms, Guards, Cases, Feedback]
    } else {
        &[Mutation, Polynomials, Guards, ExtraTerms, Cases, Feedback]
    };
    [&[Recurrences], middle, &[Persistence]].concat()
}

/// Whether it keeps to linear arithmetic, apart from testing remainders by numerals.
fn is_linear_program(facts: &ProgramFacts) -> bool {
    let without_remainders = |term: &Term| {
        term.replace(|part| match part.as_binary()? {
            (op, dividend, divisor) if op.is_remainder() => {
                divisor.as_num().map(|_| dividend.clone())
            }
            _ => None,
        })
    };
    facts.terms.iter().all(|term| match term.sort() {
        Sort::Bool => is_linear(&without_remainders(term)),
        _ => is_linear(term),
    })
}

impl Round {
    pub fn propose(self, proposer: &mut Proposer) {
        let here = proposer.here;
        match self {
            Round::Recurrences => {
                proposer.goals(&here.goals);
                proposer.linear_equations();
                proposer.bounds();
                proposer.comparisons();
                proposer.flags();
            }
            Round::Ranges => {
                arrays::propose(proposer, false);
                Round::Recurrences.propose(proposer);
            }
            Round::GuardedRanges => arrays::propose(proposer, true),
            Round::Mutation => {
                proposer.mutations(&here.goals);
                proposer.closed_forms();
                proposer.needs_of_other_loops();
            }
            Round::Guards => proposer.guarded_goals(),
            Round::Polynomials => {
                proposer.polynomial_equations(likely_degree(proposer.facts), 170);
                proposer.facts_on_entry(likely_degree(proposer.facts));
                proposer.needs_of_other_loops();
                proposer.multiples();
            }
            Round::ExtraTerms => {
                proposer.equations_with_terms();
                proposer.facts_on_entry(2);
                proposer.needs_of_other_loops();
            }
            Round::Cases => {
                proposer.cases();
                proposer.inequalities();
            }
            Round::Feedback | Round::Persistence => {}
        }
    }

    /// Whether it is worth playing although these candidates already make a proof.
    pub fn may_improve(self, facts: &ProgramFacts, pool: &Pool, proof: &Set<Id>) -> bool {
        let long_shots = proof.iter().filter(|&&id| pool[id].is_long_shot()).count();
        match self {
            Round::Mutation | Round::ExtraTerms => long_shots > 1,
            Round::Polynomials if is_linear_program(facts) => proof
                .iter()
                .any(|&id| pool[id].is_long_shot() && has_product(&pool[id].term)),
            Round::Polynomials => long_shots > 1 || proof.iter().any(|&id| pool[id].is_awkward()),
            _ => false,
        }
    }

    /// How many sample states it needs at each loop.
    pub fn samples(self) -> usize {
        match self {
            Round::Recurrences | Round::Guards => 24,
            Round::Mutation => 48,
            _ => 190,
        }
    }

    pub fn patience(self, facts: &ProgramFacts) -> Patience {
        // Distillation and induction seldom help unless there is a recursive function to unfold.
        let full = if facts.program.definitions.is_empty() {
            0
        } else {
            STEPS_FOR_INDUCTION
        };
        match self {
            Round::Recurrences => Patience::Steps {
                algebra: STEPS_FOR_FIRST_ALGEBRA,
                full: 0,
            },
            Round::Persistence => Patience::Steps {
                algebra: STEPS_FOR_LAST_ALGEBRA,
                full: STEPS_FOR_LAST_INDUCTION,
            },
            _ => Patience::Steps {
                algebra: STEPS_FOR_ALGEBRA,
                full,
            },
        }
    }

    pub fn stage(self) -> Stage {
        let (name, credit) = match self {
            Round::Recurrences => ("Counters and bounds", "Karr (1976) and Loopstill"),
            Round::Ranges | Round::GuardedRanges => (
                "Ranges of arrays",
                "Furia, Meyer and Velder (2014) and Loopstill",
            ),
            Round::Mutation => ("Mutating the postcondition", "Furia and Meyer (2010)"),
            Round::Guards => ("Guarded facts", "Loopstill"),
            Round::Polynomials => (
                "Equations from sample runs",
                "Ernst et al. (2001) and Nguyen et al. (2012)",
            ),
            Round::ExtraTerms => ("Equations with powers and functions", "Loopstill"),
            Round::Cases => (
                "Cases and inequalities",
                "Ernst et al. (2001) and Loopstill",
            ),
            Round::Feedback => ("Learning from failed obligations", "Loopstill"),
            Round::Persistence => ("A longer try", "Loopstill"),
        };
        Stage { name, credit }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Round::Recurrences => "Guess linear equations and bounds",
            Round::Ranges => "Guess what holds in each part of the array",
            Round::GuardedRanges => "Guess what holds in a part under a condition",
            Round::Mutation => "Put variables into the postcondition",
            Round::Guards => "Guess facts with a condition in front",
            Round::Polynomials => "Fit polynomials to the samples",
            Round::ExtraTerms => "Fit equations with powers and functions",
            Round::Cases => "Look at each case by itself",
            Round::Feedback => "Learn from what failed",
            Round::Persistence => "Try for longer",
        }
    }

    /// What it looks for, as an item in a list of what was tried.
    pub fn subject(self) -> &'static str {
        match self {
            Round::Recurrences => "linear equations, bounds and remainders",
            Round::Ranges => "bounds, and what holds of the entries between two indices",
            Round::GuardedRanges => "the same under a flag, or after the first turn",
            Round::Mutation => "the postcondition with variables put for its parts",
            Round::Guards => "facts that hold only after the first turn, or only at the end",
            Round::Polynomials => "polynomial equations",
            Round::ExtraTerms => "equations with powers, quotients, remainders and function calls",
            Round::Cases => {
                "facts that hold in one case only, and inequalities in up to three variables"
            }
            Round::Feedback => "what the failed obligations ask for",
            Round::Persistence => "the same candidates with more time for each proof",
        }
    }

    /// The idea, for a reader who meets it for the first time.
    pub fn idea(self) -> &'static str {
        match self {
            Round::Recurrences => {
                "Variables that move in steady steps are tied by linear equations, and a counter passes its limit by less than a step."
            }
            Round::Ranges => {
                "The indices cut the array into parts. For each thing that the program tests, stores or asks of an entry, we look for the widest part in which it holds."
            }
            Round::GuardedRanges => {
                "Some facts about a part hold only while a flag is set, or only after the first turn. They need a condition in front."
            }
            Round::Mutation => {
                "An invariant often says of the work done so far what the postcondition says of the whole, so we put the loop's variables for parts of it."
            }
            Round::Guards => {
                "Some facts are false at the start and true from then on, or true only at the end. They need a condition in front."
            }
            Round::Polynomials => {
                "With one unknown coefficient for each product of variables, every sample state gives a linear equation. Their common solutions are the polynomial equations that fit."
            }
            Round::ExtraTerms => {
                "Powers, quotients, remainders and function calls now join the variables, and we again solve for the equations that fit."
            }
            Round::Cases => {
                "We split the samples by each test that the program makes, and look at each part by itself."
            }
            Round::Feedback => {
                "The states that broke earlier candidates may be real ones that no sample run reached. We run on from them, and also work backwards from the obligations that failed."
            }
            Round::Persistence => {
                "Some proofs were cut short, so we try them again with more time."
            }
        }
    }
}

/// Summing raises a degree by one, so an invariant seldom exceeds the program's own degree by more.
fn likely_degree(facts: &ProgramFacts) -> usize {
    let small = facts.terms.iter().filter(|term| term.size() <= 400);
    let products = small
        .flat_map(|term| term.subterms(&|part| matches!(part.head(), Head::Op(Op::Mul | Op::Pow))));
    let mut degree = 3;
    for product in products {
        degree = degree.max(Polynomial::from_term_signed(&product).degree() + 1);
        if degree >= HIGHEST_DEGREE {
            return HIGHEST_DEGREE;
        }
    }
    degree
}

fn has_product(term: &Term) -> bool {
    term.contains(|part| part.head() == &Head::Op(Op::Mul) && !is_linear(part))
}
