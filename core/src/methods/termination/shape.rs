//! What can be read off a loop: the tests that steer it, and how a turn changes their values.

use crate::arithmetic::Polynomial;
use crate::hoare::variant::{changing, is_remembered};
use crate::hoare::{Source, Target, obligations};
use crate::prelude::*;
use crate::program::{Loop, Program, StatementKind};
use crate::term::{Head, Name, Op, Substitution, Term};

const MOST_TESTS: usize = 16;
const LARGEST_TEST: u64 = 60;

pub(super) struct Shape<'p> {
    pub each: &'p Loop,
    /// The variables at its head that bear on some loop's guard, those of its own guard first.
    pub variables: Vec<Name>,
    pub changing: Vec<Name>,
    /// The atoms of the guard, and of the tests that every whole turn passes.
    pub guards: Vec<Term>,
    /// The atoms of the other tests, as they read at the start of a turn.
    pub tests: Vec<Term>,
    pub paths: Vec<Path>,
    /// The loops around it, by index.
    pub outer: Vec<usize>,
}

/// One way through the body.
pub(super) struct Path {
    pub conditions: Vec<Term>,
    pub values: Substitution,
}

/// The shapes of the program's loops, by index.
pub(super) fn shapes(program: &Program) -> Vec<Shape<'_>> {
    let steering = steering(program);
    let loops = program.loops().into_iter();
    loops
        .map(|each| Shape::new(program, each, &steering))
        .collect()
}

impl<'p> Shape<'p> {
    fn new(program: &'p Program, each: &'p Loop, steering: &Set<Name>) -> Self {
        let contains = |outer: &[&Loop]| outer.iter().any(|inner| inner.index == each.index);
        let mut names = program.variables();
        program.body.visit(&mut |statement| {
            if let StatementKind::Block { locals, body } = &statement.kind
                && contains(&body.loops())
            {
                names.extend(locals.iter().cloned());
            }
        });
        let is_visible = |name: &Name| each.visible.as_ref().is_none_or(|it| it.contains(name));
        names.retain(|name| steering.contains(name) && is_visible(name) && !is_remembered(name));
        let variables = distinct(each.guard.free_variables().into_iter().chain(names));

        let paths = paths(program, each);
        let is_usable = |atom: &Term| {
            let names = atom.free_variables();
            atom.size() <= LARGEST_TEST
                && !names.is_empty()
                && names.iter().all(|name| variables.contains(name))
        };
        let (mut guards, mut tests) = (atoms(&each.guard), Vec::new());
        for condition in paths.iter().flat_map(|path| &path.conditions) {
            match paths.iter().all(|path| path.conditions.contains(condition)) {
                true => guards.extend(atoms(condition)),
                false => tests.extend(atoms(condition)),
            }
        }
        // A flag in the guard is set by a test that may have been merged into a conditional.
        each.body.visit(&mut |statement| {
            for term in statement.terms() {
                let is_test = |part: &Term| matches!(part.head(), Head::Op(op) if op.is_relation());
                tests.extend(term.subterms(&is_test));
            }
        });
        let mut known = Set::new();
        for atoms in [&mut guards, &mut tests] {
            atoms.retain(|atom| {
                is_usable(atom) && !known.contains(&atom.negated()) && known.insert(atom.clone())
            });
            atoms.truncate(MOST_TESTS);
        }
        let outer = program.loops().into_iter();
        Shape {
            each,
            changing: changing(each),
            outer: (outer.filter(|outer| contains(&outer.body.loops())))
                .map(|outer| outer.index)
                .collect(),
            variables,
            guards,
            tests,
            paths,
        }
    }

    /// The numbers that describe a state: variables and lengths.
    pub fn quantities(&self) -> Vec<Term> {
        self.variables.iter().filter_map(quantity).collect()
    }

    /// Whether a turn may change the term's value.
    pub fn changes(&self, term: &Term) -> bool {
        term.mentions_any(&self.changing)
    }

    /// The values that the form has after a turn, where they follow from the state before it.
    pub fn successors(&self, form: &Polynomial) -> Vec<Polynomial> {
        let after = |path: &Path| {
            let read = |atom: &Term| atom.substitute(&path.values);
            let next = form.substitute(|atom| Some(Polynomial::from_term_signed(&read(atom))))?;
            let is_known = next.occurrences().all(|atom| self.speaks_of(atom));
            is_known.then_some(next)
        };
        distinct(self.paths.iter().filter_map(after))
    }

    /// The condition under which a turn leads to a state that satisfies the term, if no choice
    /// and no inner loop has a say.
    pub fn before_turn(&self, term: &Term) -> Option<Term> {
        let read = |path: &Path| term.substitute(&path.values);
        let before = match &self.paths[..] {
            [only] => read(only),
            paths => Term::disjunction(paths.iter().map(|path| {
                Term::conjunction(path.conditions.iter().cloned().chain([read(path)]))
            })),
        };
        self.speaks_of(&before).then_some(before)
    }

    fn speaks_of(&self, term: &Term) -> bool {
        let is_own = |name: &Name| self.variables.contains(name);
        term.size() <= 4 * LARGEST_TEST && term.free_variables().iter().all(is_own)
    }
}

/// The variable if it is a number, or its length if it is an array.
pub(super) fn quantity(name: &Name) -> Option<Term> {
    match name.sort() {
        sort if sort.is_array() => Some(Term::length(Term::var(name))),
        sort => sort.is_number().then(|| Term::var(name)),
    }
}

/// What the connectives of a formula combine, each negated if it stands under a negation.
pub(super) fn atoms(formula: &Term) -> Vec<Term> {
    let (mut atoms, mut pending) = (Vec::new(), vec![(formula, true)]);
    while let Some((term, is_positive)) = pending.pop() {
        match term.view() {
            (Head::Not, [operand]) => pending.push((operand, !is_positive)),
            (Head::Op(op), [left, right]) if op.is_connective() => {
                let is_premise = *op == Op::Implies;
                pending.extend([(right, is_positive), (left, is_positive != is_premise)]);
            }
            (Head::Bool(_) | Head::All(_) | Head::Exists(_), _) => {}
            _ if is_positive => atoms.push(term.clone()),
            _ => atoms.push(term.negated()),
        }
    }
    atoms
}

/// The forms that are positive where a comparison holds; for `=` and `<>`, both differences.
pub(super) fn gaps(atom: &Term) -> Vec<Polynomial> {
    let Some((op, left, right)) = atom.as_binary().filter(|(op, ..)| op.is_relation()) else {
        return Vec::new();
    };
    let excess = &Polynomial::from_term_signed(left) - &Polynomial::from_term_signed(right);
    match op {
        Op::Gt => vec![excess],
        Op::Ge => vec![excess.plus(1)],
        Op::Lt => vec![-&excess],
        Op::Le => vec![(-&excess).plus(1)],
        Op::Eq => vec![(-&excess).plus(1), excess.plus(1)],
        _ => vec![-&excess, excess],
    }
}

pub(super) fn without_constant(form: &Polynomial) -> Polynomial {
    form.plus(-form.constant_part())
}

/// The ways through the body that come back to the head.
fn paths(program: &Program, each: &Loop) -> Vec<Path> {
    let mut alone = program.clone();
    alone.precondition.term = Term::truth(true);
    alone.body.kind = StatementKind::While(each.clone());
    alone.body.edit(&mut |statement| match &mut statement.kind {
        StatementKind::Assert(_) => statement.kind = StatementKind::Skip,
        StatementKind::While(each) => each.given.clear(),
        _ => {}
    });
    // A jump out of the loop needs somewhere to go.
    program.body.visit(&mut |statement| {
        if let StatementKind::Labelled(label, body) = &statement.kind
            && body.loops().iter().any(|inner| inner.index == each.index)
        {
            alone.body.kind = StatementKind::Labelled(*label, Box::new(alone.body.clone()));
        }
    });
    let invariants = vec![Term::truth(true); program.loops().len()];
    let mut found = obligations(&alone, &invariants);
    let first = found
        .iter()
        .find(|it| it.source == Source::Body(each.index));
    let symbols = first.iter().flat_map(|it| it.before.iter());
    let names: Substitution = symbols
        .filter_map(|(name, symbol)| Some((symbol.as_var()?.clone(), Term::var(name))))
        .collect();
    found.retain(|it| it.target == Target::Preservation(each.index));
    let guard = each.guard.conjuncts();
    let named = |term: &Term| term.substitute(&names);
    let paths = found.iter().map(|way| Path {
        conditions: (way.hypotheses.iter().map(named))
            .filter(|condition| !guard.contains(condition))
            .collect(),
        values: (way.after.iter())
            .map(|(name, value)| (name.clone(), named(value)))
            .collect(),
    });
    paths.collect()
}

/// The variables of the tests inside loops, and those from which they are computed.
fn steering(program: &Program) -> Set<Name> {
    let mut names = Set::new();
    for each in program.loops() {
        names.extend(each.guard.free_variables());
        let written = each.variant.iter().flat_map(|variant| &variant.terms);
        names.extend(written.flat_map(Term::free_variables));
    }
    loop {
        let known = names.len();
        program.body.visit(&mut |statement| {
            let matters = match &statement.kind {
                StatementKind::Assign(name, _) => names.contains(name),
                StatementKind::Assume(_) | StatementKind::Assert(_) => true,
                StatementKind::If { .. } => statement.contains(|kind| match kind {
                    StatementKind::Assign(name, _) | StatementKind::Choose(name) => {
                        names.contains(name)
                    }
                    StatementKind::Leave(_) | StatementKind::While(_) => true,
                    StatementKind::Assume(_) | StatementKind::Assert(_) => true,
                    _ => false,
                }),
                _ => false,
            };
            if matters {
                names.extend(statement.terms().into_iter().flat_map(Term::free_variables));
            }
        });
        if names.len() == known {
            return names;
        }
    }
}
