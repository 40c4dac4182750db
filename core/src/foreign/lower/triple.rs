//! The function that is judged: its parameters, its precondition, its body and its postcondition.

use super::super::Unit;
use super::super::effects::{Change, IN_PLACE, UPDATING, from};
use super::super::tree::*;
use super::jumps::{is_jump, settle};
use super::scope::{Slot, Standing};
use super::{Lowering, tidy};
use crate::prelude::*;
use crate::program::{Assertion, Label, Program, Role, StatementKind};
use crate::syntax::Place;
use crate::term::{Head, Name, Numbers, Op, Term};

impl Lowering<'_> {
    pub(super) fn triple(&mut self) -> Read<Unit> {
        let function = self.function();
        if let Some(problem) = &function.problem {
            return Err(problem.clone());
        }
        self.is_outermost = function.nature == Nature::Outside;
        self.parameters()?;
        let precondition = self.precondition()?;
        self.declare_results();
        for slot in self
            .frame
            .results
            .clone()
            .into_iter()
            .filter(|_| function.nature == Nature::Method)
        {
            let result = self.binding(slot).value.clone();
            if self.dialect == Dialect::Dafny {
                self.assume(self.range_of(&result), Role::Written, function.place);
            }
        }
        self.declare_assigned();
        self.is_specifying = function.nature == Nature::Logical;
        self.statements(function.statements())?;
        self.give_no_result(function.place);
        self.assume_away_early_returns();
        settle(Label::Return, &mut self.out);
        let postcondition = self.postcondition()?;
        self.refuse_unread()?;
        let sharing = self.sharing()?;
        let mut results = Vec::new();
        for slot in self.frame.results.clone() {
            results.extend(self.binding(slot).value.term.as_var().cloned());
        }
        let mut statements = core::mem::take(&mut self.prologue);
        statements.append(&mut self.out);
        let span = self.positions.span(function.whole);
        let mut program = Program {
            precondition,
            body: super::jumps::sequence(Vec::new(), span),
            postcondition,
            definitions: core::mem::take(&mut self.definitions),
            origins: core::mem::take(&mut self.origins),
            numbers: Numbers::Integers,
            remainder: self.dialect.division()[1],
        };
        tidy::finish(&mut program, statements, &self.temporaries);
        self.keep_start_values(&mut program);
        let is_changed = |name: &Name| self.own_effects().ever(self.voice.spelling(name), UPDATING);
        self.voice.steady = self
            .entries
            .iter()
            .filter(|name| !is_changed(name))
            .cloned()
            .collect();
        Ok(Unit {
            plan: self.plan.clone(),
            program,
            voice: self.voice.clone(),
            sites: core::mem::take(&mut self.sites),
            remarks: core::mem::take(&mut self.remarks),
            defined: self.signatures.keys().copied().collect(),
            promised: self.promised.iter().copied().collect(),
            lemmas: self.lemmas.iter().copied().collect(),
            entries: core::mem::take(&mut self.entries),
            results,
            sharing,
            has_specification: self.has_specification,
            has_borrowed_loops: self.has_borrowed_loops,
            is_simplified: self.is_simplified,
            has_unchecked_bounds: self.has_unchecked_bounds,
        })
    }

    fn parameters(&mut self) -> Read<()> {
        let function = self.function();
        for (position, parameter) in function.parameters.iter().enumerate() {
            match self
                .plan
                .aliases
                .get(position)
                .filter(|first| **first != position)
            {
                Some(&first) => {
                    let words = [&function.parameters[first].word, &parameter.word];
                    let is_rebound =
                        |word: &&&Word| self.own_effects().ever(word, &[Change::Assigned]);
                    if let Some(word) = words.iter().find(is_rebound) {
                        let construct = format!(
                            "an assignment to `{word}`, whose array may be changed through another parameter"
                        );
                        return Err(unsupported(parameter.place, &construct));
                    }
                    // What one name shows of the array's type holds for the other.
                    let value = self.bindings[first].value.clone();
                    self.bind(&parameter.word, value, Standing::Variable);
                }
                None => {
                    let is_shared = self
                        .plan
                        .aliases
                        .iter()
                        .filter(|first| **first == position)
                        .count()
                        > 1;
                    let kind = parameter.kind.or(is_shared.then(|| self.usual_array()));
                    self.declare_input(&Variable {
                        kind,
                        ..parameter.clone()
                    })?;
                }
            }
        }
        self.certain.extend(self.entries.iter().cloned());
        for (position, parameter) in function.parameters.iter().enumerate() {
            self.give_extent(Slot::Local(position), parameter)?;
        }
        Ok(())
    }

    fn precondition(&mut self) -> Read<Assertion> {
        let function = self.function();
        let (mut conjuncts, mut whole) = (Vec::new(), None::<Place>);
        for clause in function.clauses(Purpose::Requires) {
            self.may_introduce = clause.manner == Manner::Informal;
            self.if_readable(clause, &mut |this| {
                let claim = this.specified(clause.manner, &mut |this| {
                    this.note_extents(&clause.expr)?;
                    match this.dialect {
                        Dialect::Dafny => this.well_formed(clause),
                        _ => this.required(clause),
                    }
                })?;
                // What takes statements to work out is assumed after them.
                let assigned: Vec<Name> = this.out.iter().flat_map(|it| it.assigned()).collect();
                if assigned.iter().any(|name| !this.temporaries.contains(name)) {
                    return Err(unsupported(
                        clause.place,
                        "a precondition that changes something",
                    ));
                } else if claim.mentions_any(&assigned) {
                    this.assume(claim, Role::Written, clause.place);
                    return Ok(());
                }
                for fact in claim.conjuncts() {
                    let is_about_entries =
                        fact.contains(|part| matches!(part.head(), Head::Select | Head::Call(_)));
                    if !is_about_entries && this.is_steady(&fact, from(0)) {
                        this.facts.push(fact.clone());
                        this.lasting.push(fact.clone());
                    }
                    conjuncts.push(fact);
                }
                whole = Some(whole.map_or(clause.place, |whole| whole.to(clause.place)));
                Ok(())
            })?;
        }
        self.may_introduce = false;
        self.doubt_strangers();
        if self.is_pure(self.frame.function) || function.nature == Nature::Logical {
            conjuncts.extend(self.base_cases()?.conjuncts());
        }
        Ok(self.assertion(
            Term::conjunction(conjuncts),
            Role::Written,
            whole.unwrap_or(function.place),
        ))
    }

    /// A precondition `\valid(a + (0 .. n - 1))` gives `a` its bounds.
    fn note_extents(&mut self, claim: &Expr) -> Read<()> {
        if matches!(claim.form, Form::Op(Op::And)) {
            return claim
                .parts
                .iter()
                .try_for_each(|part| self.note_extents(part));
        }
        for region in claim
            .parts
            .iter()
            .filter(|_| claim.callee().starts_with("\\valid"))
        {
            let (array, bounds) = self.region(region)?;
            let Some(word) = array.as_name() else {
                continue;
            };
            let value = self.read(word, array.place)?;
            let (value, slot) = (
                self.as_array(value, array.place)?,
                self.slot(word, array.place)?,
            );
            // `\valid(a)` is often written beside the range, and says less.
            let is_single = |[low, high]: &[Term; 2]| *low == Term::zero() && *high == Term::one();
            if value.kind.shape == Shape::Pointer && value.range.as_ref().is_none_or(is_single) {
                self.set_extent(slot, bounds, Place::at(0));
            }
        }
        Ok(())
    }

    /// With nothing to prove at the end, `if (n < 0) return;` before the loops is an assumption.
    fn assume_away_early_returns(&mut self) {
        let first_loop = self
            .out
            .iter()
            .position(|statement| !statement.loops().is_empty());
        for statement in &mut self.out[..first_loop
            .filter(|_| !self.file.functions[self.plan.function].has(Purpose::Ensures))
            .unwrap_or(0)]
        {
            if let StatementKind::If {
                condition,
                then,
                otherwise,
            } = &statement.kind
                && is_jump(then, Label::Return)
                && matches!(otherwise.kind, StatementKind::Skip)
            {
                statement.kind =
                    StatementKind::Assume(Assertion::written(condition.negated(), statement.span));
            }
        }
    }

    fn postcondition(&mut self) -> Read<Assertion> {
        let function = self.function();
        let (mut conjuncts, mut whole) = (Vec::new(), None::<Place>);
        self.is_trusting = function.nature != Nature::Logical && function.nature != Nature::Lemma;
        for clause in function.clauses(Purpose::Ensures) {
            self.if_readable(clause, &mut |this| {
                let claim = this.ensured(clause, false)?;
                this.note_changed_parameters(clause);
                // A clause may rest on those before it, which are proved too.
                this.facts.extend(claim.conjuncts());
                conjuncts.extend(claim.conjuncts());
                whole = Some(whole.map_or(clause.place, |whole| whole.to(clause.place)));
                this.has_specification = true;
                Ok(())
            })?;
        }
        let mut claim = Term::conjunction(conjuncts);
        // A function's postcondition calls it to speak of its result.
        if let (Some(own), [result]) = (
            self.signatures.get(&self.plan.function),
            &self.frame.results[..],
        ) && function.nature == Nature::Logical
        {
            let call = Term::call(
                &own.name,
                self.entries
                    .iter()
                    .take(function.parameters.len())
                    .map(Term::var)
                    .collect(),
            );
            let result = self.binding(*result).value.term.clone();
            claim = claim.replace(|part| (*part == call).then(|| result.clone()));
        }
        Ok(self.assertion(claim, Role::Written, whole.unwrap_or(function.place)))
    }

    /// For each parameter that may be the same array as another, its type and whether that matters.
    fn sharing(&mut self) -> Read<Vec<Option<(Type, bool)>>> {
        let (function, effects) = (self.function(), self.own_effects());
        let bindings = self
            .bindings
            .iter()
            .take(function.parameters.len())
            .chain(&self.globals);
        let is_given = |name: &Name| {
            name.sort().is_array()
                && (self.entries.contains(name) || function.nature != Nature::Outside)
        };
        let arrays = bindings.enumerate().filter(|(_, it)| {
            it.value.kind.is_reference() && it.value.term.as_var().is_some_and(is_given)
        });
        let is_written = |word: &Word| {
            self.tests_identity
                || effects.ever(word, IN_PLACE)
                || effects.ever(word, &[Change::Elsewhere])
        };
        let arrays: Vec<_> = arrays
            .map(|(position, it)| (position, &it.word, it.value.kind, is_written(&it.word)))
            .collect();
        let (mut sharing, mut apart) = (vec![None; function.parameters.len()], Vec::new());
        for &(position, word, kind, is_changed) in
            arrays.iter().filter(|it| it.0 < function.parameters.len())
        {
            sharing[position] = Some((kind, is_changed))
                .filter(|_| kind.shape == Shape::Array && !self.is_replaced_first(word));
            for &(other, other_word, other_kind, is_other_changed) in
                arrays.iter().filter(|it| it.0 > position)
            {
                let is_modelled = kind.shape == Shape::Array && other < function.parameters.len();
                let is_restricted = [position, other]
                    .iter()
                    .any(|at| function.parameters.get(*at).is_some_and(|it| it.is_apart));
                let separates = |claim: &Expr| {
                    let names = |word: &Word| {
                        claim
                            .parts
                            .iter()
                            .any(|part| part.contains(&|it| it.as_name() == Some(word)))
                    };
                    claim.callee() == "\\separated" && names(word) && names(other_word)
                };
                let is_separated = function
                    .clauses(Purpose::Requires)
                    .any(|clause| insists(&clause.expr, &separates));
                let may_overlap = (is_changed || is_other_changed)
                    && kind.sort() == other_kind.sort()
                    && !is_modelled
                    && !is_restricted;
                if may_overlap && is_separated {
                    apart.push(format!(
                        "`{word}` and `{other_word}` taken not to overlap anywhere"
                    ));
                } else if may_overlap {
                    let message = format!(
                        "`{word}` and `{other_word}` may overlap, and one of them is changed. If they never do, \
                         declare one `restrict`, or write `//@ requires \\separated({word}, {other_word});`."
                    );
                    return Err(problem(function.parameters[position].place, message));
                }
            }
        }
        let count = arrays
            .iter()
            .filter(|it| it.0 >= function.parameters.len() && it.2.shape == Shape::Array)
            .count();
        if function.nature == Nature::Outside && count > 1 && arrays.iter().any(|it| it.3) {
            self.remark(
                function.place,
                "arrays of different names taken to be different".into(),
            );
        }
        for phrase in apart {
            self.remark(function.place, phrase);
        }
        Ok(sharing)
    }

    /// Adds `old(x)` for each input that changes, and tells the loops which names they can see.
    fn keep_start_values(&mut self, program: &mut Program) {
        let (assigned, inputs, mentioned) = (
            program.body.assigned(),
            crate::hoare::inputs(program),
            program.names(),
        );
        let mut wanted: Vec<Name> = mentioned.iter().filter_map(Name::as_old).collect();
        for each in program.loops() {
            let variant = each.variant.iter().flat_map(|variant| &variant.terms);
            wanted.extend(
                each.given
                    .iter()
                    .chain(variant)
                    .flat_map(Term::free_variables)
                    .filter_map(|name| name.as_old()),
            );
        }
        let has_loops = !program.loops().is_empty();
        let is_kept = |name: &&Name| {
            wanted.contains(name) || has_loops && assigned.contains(name) && inputs.contains(name)
        };
        let kept: Vec<Name> = self.entries.iter().filter(is_kept).cloned().collect();
        // At the start a variable is its own old value.
        program.precondition.term = program
            .precondition
            .term
            .replace(|part| part.as_var()?.as_old().map(|name| Term::var(&name)));
        let span = program.body.span;
        let keep = |name: &Name| {
            self.statement(
                StatementKind::Assign(name.old(), Term::var(name)),
                self.function().place,
            )
        };
        let mut statements: Vec<_> = kept.iter().map(keep).collect();
        statements.append(&mut super::jumps::parts(&mut program.body));
        program.body = super::jumps::sequence(statements, span);
        let globals: Vec<&Name> = self
            .globals
            .iter()
            .filter_map(|it| it.value.term.as_var())
            .collect();
        program.body.edit(&mut |statement| {
            if let StatementKind::While(crate::program::Loop {
                visible: Some(visible),
                ..
            }) = &mut statement.kind
            {
                for global in &globals {
                    if visible
                        .iter()
                        .all(|local| self.voice.spelling(local) != self.voice.spelling(global))
                    {
                        visible.insert((*global).clone());
                    }
                }
                let olds: Vec<Name> = kept
                    .iter()
                    .filter(|name| visible.contains(*name))
                    .map(Name::old)
                    .collect();
                visible.extend(olds);
            }
        });
    }
}

/// Whether the claim, or one of its conjuncts, passes the test.
fn insists(claim: &Expr, test: &dyn Fn(&Expr) -> bool) -> bool {
    test(claim)
        || matches!(claim.form, Form::Op(Op::And))
            && claim.parts.iter().any(|part| insists(part, test))
}
