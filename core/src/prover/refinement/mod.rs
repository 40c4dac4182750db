//! The loop around linear arithmetic. Each case that it allows is either a real counterexample,
//! or refuted by algebra, or a reason to add more laws; if none of these, the query stays open.

mod equalities;
mod folds;
mod instances;
mod laws;
mod matching;
mod powers;
mod quotients;
mod ranges;
mod states;
mod values;
mod view;

use super::encoding::{Encoding, Symbol};
use super::query::{Names, Query};
use super::{Answer, Effort, Prover, Technique};
use crate::arithmetic::{Branch, Case, Fact, Halt, Literal, Solver, Unknown};
use crate::budget::{Budget, Exhausted};
use crate::prelude::*;
use crate::prover::limits::STEPS_FOR_ALGEBRA;
use crate::term::Op;
use folds::{FoldLaws, Stated};
use instances::Instances;
use ranges::Reach;
use states::States;
use view::View;

/// The most calls that are unfolded for one query.
const MOST_UNFOLDINGS: usize = 80;

/// The rounds of values that are tried along the way, and once no stage has anything to add.
const EARLY_VALUES: u32 = 2;
const LATE_VALUES: u32 = 12;
const LATE_VALUES_AT_FULL: u32 = 60;

/// The ways to go on from a case that is neither refuted nor real.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Name what is said to exist, and instantiate what is said of all numbers.
    Quantifiers {
        rounds: u32,
    },
    /// Add the laws of operators that the model breaks.
    BrokenLaws,
    /// Unfold the calls that are fewer than this many unfoldings away from the query.
    Unfold {
        depth: u32,
    },
    /// Take one factor off the query's own powers.
    Peel,
    /// Tell the model the true values of products, powers and calls at the point it has chosen.
    Values,
    /// Relate quotients of quotients, and quotients of equal ratios.
    Quotients,
    Products,
    /// Split on the signs of factors.
    Signs,
    /// Split on the signs of derivatives.
    Slopes {
        rounds: u32,
    },
    /// Split on the residues of the factors in a dividend.
    Residues,
    AllLaws,
    /// Instantiate what is said of the entries of arrays.
    Ranges(Reach),
    Folds(FoldLaws),
}

/// Cheap and likely stages first. A stage that adds something ends the turn.
const STAGES: [Stage; 21] = [
    Stage::Quantifiers { rounds: 1 },
    Stage::BrokenLaws,
    Stage::Unfold { depth: 1 },
    Stage::Ranges(Reach::Reads(1)),
    Stage::Ranges(Reach::Neighbours),
    Stage::Folds(FoldLaws::Ends),
    Stage::Quotients,
    Stage::Values,
    Stage::Products,
    Stage::Unfold { depth: 2 },
    Stage::Peel,
    Stage::Quantifiers { rounds: 2 },
    Stage::Folds(FoldLaws::Splits),
    Stage::Residues,
    Stage::Signs,
    Stage::Slopes { rounds: 3 },
    Stage::Unfold { depth: 3 },
    Stage::AllLaws,
    Stage::Quantifiers { rounds: 3 },
    Stage::Folds(FoldLaws::Points),
    Stage::Ranges(Reach::Numerals),
];

struct Refinement<'a> {
    encoding: Encoding<'a>,
    names: Names<'a>,
    instances: Instances,
    /// Whether the query speaks of arrays or folds.
    has_arrays: bool,
    stated: Set<(Unknown, Stated)>,
    unfolded: Set<Unknown>,
    /// The remainders whose dividends were split into residues.
    enumerated: Set<Unknown>,
    /// The rounds of splitting on slopes since a case was last refuted.
    slope_rounds: u32,
    /// The rounds of values that are left.
    value_rounds: u32,
    technique: Technique,
}

/// What is known of the latest case.
struct Analysis {
    literals: Vec<Literal>,
    facts: Vec<Fact>,
    unknowns: Set<Unknown>,
    /// `None` if the algebra grew too large.
    branch: Option<Branch>,
    /// Equations between powers that hold in this case.
    power_equations: Vec<(Unknown, Fact)>,
    /// The stages that cannot add anything more, whatever the model.
    finished: Set<Stage>,
}

pub(super) fn decide(
    prover: &Prover,
    query: &Query,
    effort: Effort,
    budget: &Budget,
) -> Result<Answer, Exhausted> {
    let before = budget.left();
    let mut refinement = Refinement::new(prover, query, budget)?;
    let mut states = States::new(query, prover.definitions(), before - budget.left());
    let mut search = Solver::default();
    let (mut analysis, mut is_stuck, mut turns) = (None, false, 0);
    while let Some(case) = search.solve(&mut refinement.encoding.circuit, budget)? {
        let unknowns = refinement.array_unknowns(&case);
        let view = View::new(&refinement.encoding, &case.model, &unknowns);
        if refinement.has_arrays && refinement.mend_arrays(&case, &view, effort)? {
            continue;
        }
        turns += 1;
        if let Some(state) = states.try_near(view.state(&refinement.encoding), turns, budget) {
            return Ok(Answer::Invalid(state));
        }
        if effort == Effort::Linear {
            return Ok(Answer::Open);
        }
        if !is_stuck {
            match refinement.refine(&case, &view, &mut analysis) {
                Ok(true) => continue,
                Ok(false) => is_stuck = true,
                Err(Halt::Exhausted) => return Err(Exhausted),
                Err(Halt::Contradiction(premises)) => {
                    search.exclude(&premises, budget)?;
                    refinement.slope_rounds = 0;
                    continue;
                }
            }
            refinement.value_rounds = match effort {
                Effort::Full => LATE_VALUES_AT_FULL,
                _ => LATE_VALUES,
            };
        }
        let facts = refinement.encoding.circuit.facts(&case.literals);
        if !refinement.add_values(&facts, &case.model)? {
            return Ok(Answer::Open);
        }
    }
    if effort == Effort::Full {
        refinement.report_witnesses(query);
    }
    Ok(Answer::Valid(refinement.technique))
}

/// Whether linear arithmetic alone rules the query out.
pub(super) fn has_no_case(
    prover: &Prover,
    query: &Query,
    budget: &Budget,
) -> Result<bool, Exhausted> {
    let mut circuit = Refinement::new(prover, query, budget)?.encoding.circuit;
    Ok(Solver::default().solve(&mut circuit, budget)?.is_none())
}

impl<'a> Refinement<'a> {
    fn new(prover: &'a Prover, query: &Query<'a>, budget: &'a Budget) -> Result<Self, Exhausted> {
        let encoding = Encoding::of(query, prover, budget)?;
        let technique = encoding.technique();
        Ok(Refinement {
            encoding,
            names: query.names.clone(),
            instances: Instances::default(),
            has_arrays: query.has_arrays()
                || prover.definitions().iter().any(|it| it.body.has_arrays()),
            stated: Set::new(),
            unfolded: Set::new(),
            enumerated: Set::new(),
            slope_rounds: 0,
            value_rounds: EARLY_VALUES,
            technique,
        })
    }

    /// The unknowns of the case, if there are arrays.
    fn array_unknowns(&self, case: &Case) -> Set<Unknown> {
        let literals = if self.has_arrays {
            &case.literals[..]
        } else {
            &[]
        };
        let facts = self.encoding.circuit.facts(literals);
        facts
            .iter()
            .flat_map(|fact| fact.sum.occurrences())
            .copied()
            .collect()
    }

    /// Adds what a model needs before it is worth reading arrays off it.
    fn mend_arrays(&mut self, case: &Case, view: &View, effort: Effort) -> Result<bool, Exhausted> {
        self.encoding.budget.spend(2 * case.literals.len() as u64)?;
        if self.add_congruences(view.unknowns, view.model)? {
            return Ok(true);
        }
        Ok(effort > Effort::Linear
            && (self.instantiate_ranges(&case.literals, Reach::Reads(0), view)?
                || self.compare_arguments(view)?
                || self.add_fold_laws(FoldLaws::Suggested, view)?))
    }

    /// Refutes the case, or tells whether the circuit has learnt something.
    fn refine(
        &mut self,
        case: &Case,
        view: &View,
        latest: &mut Option<Analysis>,
    ) -> Result<bool, Halt> {
        let analysis = match latest.take() {
            Some(analysis) if analysis.literals == case.literals => latest.insert(analysis),
            _ => latest.insert(self.analyse(case)?),
        };
        for stage in STAGES {
            if analysis.finished.contains(&stage) {
                continue;
            }

            if self.run(stage, analysis, view)? {
                return Ok(true);
            }
            if !matches!(
                stage,
                Stage::BrokenLaws | Stage::Values | Stage::Ranges(_) | Stage::Folds(_)
            ) {
                analysis.finished.insert(stage);
            }
        }
        Ok(false)
    }

    fn analyse(&mut self, case: &Case) -> Result<Analysis, Halt> {
        let facts = self.encoding.circuit.facts(&case.literals);
        let unknowns = facts.iter().flat_map(|fact| fact.sum.occurrences());
        let mut analysis = Analysis {
            literals: case.literals.clone(),
            unknowns: unknowns.copied().collect(),
            facts,
            branch: None,
            power_equations: Vec::new(),
            finished: Set::new(),
        };
        // Cases about arrays are many, and mostly hold nothing for the algebra.
        if self.has_arrays
            && analysis.facts.iter().all(|fact| fact.sum.degree() <= 1)
            && self.operations(&analysis.unknowns, Op::Pow).is_empty()
        {
            return Ok(analysis);
        }
        let share = self.encoding.budget.share(STEPS_FOR_ALGEBRA);
        analysis.branch = unless_exhausted(self.saturate(&mut analysis, &share))?;
        Ok(analysis)
    }

    fn run(&mut self, stage: Stage, analysis: &Analysis, view: &View) -> Result<bool, Halt> {
        let model = view.model;
        let share = self.encoding.budget.share(STEPS_FOR_ALGEBRA);
        Ok(match (stage, &analysis.branch) {
            (Stage::Quantifiers { rounds }, _) => self.instantiate(&analysis.literals, rounds)?,
            (Stage::Ranges(_) | Stage::Folds(_), _) if !self.has_arrays => false,
            (Stage::Ranges(reach), _) => {
                self.instantiate_ranges(&analysis.literals, reach, view)?
            }
            (Stage::Folds(laws), _) => self.add_fold_laws(laws, view)?,
            (Stage::BrokenLaws, _) => self.add_laws(analysis, Some(model))?,
            (Stage::AllLaws, _) => self.add_laws(analysis, None)? | self.relate_powers(analysis)?,
            (Stage::Unfold { depth }, _) => self.unfold(&analysis.unknowns, depth)?,
            (Stage::Peel, _) => self.peel_powers(analysis)?,
            (Stage::Values, _) => self.add_values(&analysis.facts, model)?,
            (Stage::Residues, _) => self.split_residues(analysis)?,
            (Stage::Products, Some(branch)) => {
                let outcome = unless_exhausted(branch.check_products(&share));
                outcome.inspect_err(|_| self.note("products of inequalities"))?;
                false
            }
            (Stage::Signs, Some(branch)) => self.split_signs(branch),
            (Stage::Slopes { rounds }, Some(branch)) => self.split_slopes(branch, rounds)?,
            (Stage::Quotients, Some(branch)) => {
                self.relate_quotients(&analysis.unknowns, branch)?
            }
            (_, None) => false,
        })
    }

    fn unfold(&mut self, unknowns: &Set<Unknown>, depth: u32) -> Result<bool, Exhausted> {
        let mut is_news = false;
        for &unknown in unknowns {
            let entry = self.encoding.entry(unknown);
            let (Symbol::Call(name) | Symbol::EntryOfCall(name) | Symbol::LengthOfCall(name)) =
                entry.atom.symbol.clone()
            else {
                continue;
            };
            if entry.generation >= depth
                || self.unfolded.len() >= MOST_UNFOLDINGS
                || !self.unfolded.insert(unknown)
            {
                continue;
            }
            self.encoding.generation = entry.generation + 1;
            if let Some(unfolding) = self.encoding.unfolding(unknown)? {
                is_news |= self.encoding.circuit.define(unknown, unfolding);
                self.note(&format!("unfolding {name}"));
            }
        }
        Ok(is_news)
    }

    fn note(&mut self, technique: &str) {
        let known = core::mem::replace(&mut self.technique, Technique::linear());
        self.technique = known.and(Technique::new(technique));
    }
}

/// Lets a contradiction through, but not the end of a share of the budget.
fn unless_exhausted<T>(outcome: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match outcome {
        Err(Halt::Exhausted) => Ok(None),
        outcome => outcome.map(Some),
    }
}
