//! Pure functions, as definitions that terms may call.

use super::super::effects::{IN_PLACE, from};
use super::super::tree::*;
use super::Lowering;
use super::scope::Standing;
use super::value::*;
use crate::prelude::*;
use crate::program::{Assertion, Label, Origin, Role, Statement, StatementKind};
use crate::term::{Definition, Head, Name, Sort, Substitution, Term};

/// The most ways through a function that is made into one term.
const MOST_BRANCHES: u32 = 64;

#[derive(Clone)]
pub(super) struct Signature {
    pub name: Name,
    pub parameters: Vec<Type>,
    pub result: Type,
    /// Its definition takes no index to count from the end.
    pub is_simplified: bool,
}

/// What is still to be run on one way through a body.
#[derive(Clone, Copy)]
enum Next<'s> {
    Run(&'s Statement),
    End(Label),
}

impl Lowering<'_> {
    /// Whether the function, with all that it calls, only computes one result, and has no loop.
    pub(super) fn is_pure(&self, function: usize) -> bool {
        let is_quiet = |&function: &usize| {
            let effects = &self.effects[function];
            self.file.functions[function].body.is_some()
                && !effects.has_loop
                && effects.words(from(0), IN_PLACE).next().is_none()
                && !self.changes_globals(function)
        };
        let is_valued = self.file.functions[function].results.len() == 1;
        is_valued
            && self.dialect != Dialect::Dafny
            && self.effects[function]
                .callees
                .iter()
                .chain([&function])
                .all(is_quiet)
    }

    /// A call of a function that has a definition, with the checks of what it requires.
    #[inline(never)]
    pub(super) fn apply(
        &mut self,
        callee: usize,
        mut arguments: Vec<Value>,
        call: &Expr,
    ) -> Read<Value> {
        let (signature, place) = (self.signature(callee, call)?, call.place);
        for (argument, kind) in arguments.iter_mut().zip(&signature.parameters) {
            *argument = self.converted(argument.clone(), *kind, place)?;
            argument.is_shared = false;
        }
        let outer = self.enter(callee, place)?;
        let function = self.function();
        for (position, parameter) in function.parameters.iter().enumerate() {
            let value = match (arguments.get(position), &parameter.detail) {
                (Some(value), _) if arguments.len() <= function.parameters.len() => value.clone(),
                (None, Some(default)) if !self.dialect.is_like_c() => {
                    let value = self.default_value(default)?;
                    self.converted(value, signature.parameters[position], place)?
                }
                _ => {
                    return Err(problem(
                        place,
                        format!(
                            "`{}` takes {} arguments.",
                            function.word,
                            function.parameters.len()
                        ),
                    ));
                }
            };
            self.bind(&parameter.word, value, Standing::Constant);
        }
        let passed = self.bindings[self.frame.first_binding..]
            .iter()
            .map(|it| self.whole(&it.value));
        let result = Value::new(
            Term::call(&signature.name, passed.collect()),
            signature.result,
        );
        let was_trusting = core::mem::replace(&mut self.is_trusting, false);
        self.require(place)?;
        self.require_base_cases(place)?;
        // Such a definition may not be the function, so only the exact one can refute.
        self.is_simplified |= signature.is_simplified;
        if signature.is_simplified && !self.is_defining {
            self.assume(Term::truth(true), Role::Promised, place);
        }
        self.note_recursion(&result.term, place);
        // What the function promises is proved apart, by induction on its calls.
        if was_trusting && function.nature == Nature::Logical {
            if self.file.functions[self.plan.function].nature == Nature::Logical {
                self.assume(self.range_of(&result), Role::Written, place);
            }
            self.bind(
                &function.results[0].word,
                result.clone(),
                Standing::Constant,
            );
            for clause in function.clauses(Purpose::Ensures) {
                let claim = self.ensured(clause, true)?;
                self.assume(claim, Role::Written, place);
            }
        }
        self.is_trusting = was_trusting;
        self.leave(outer);
        Ok(result)
    }

    /// Defines the function, if this is its first call.
    fn signature(&mut self, callee: usize, call: &Expr) -> Read<Signature> {
        if let Some(known) = self.signatures.get(&callee) {
            return Ok(known.clone());
        }
        let function = &self.file.functions[callee];
        let ([result], Some(_)) = (&function.results[..], &function.body) else {
            return Err(problem(
                call.place,
                format!(
                    "`{}` needs a body and one result to be called here.",
                    function.word
                ),
            ));
        };
        let guess = |variable: &Variable| (function.place.start, variable.word.clone());
        let kind_of = |variable: &Variable, usual| {
            variable
                .kind
                .or(self.hints.get(&guess(variable)).copied())
                .unwrap_or(usual)
        };
        let mut gives_truth = false;
        visit(function.statements(), &mut |statement| {
            gives_truth |= matches!(&statement.action, Action::Return(values) if matches!(values.first(), Some(Expr { form: Form::Truth(_) | Form::Chain(_), .. })));
        });
        let result = kind_of(result, if gives_truth { Type::BOOL } else { Type::INT });
        let parameters: Vec<Type> = function
            .parameters
            .iter()
            .map(|it| kind_of(it, Type::INT))
            .collect();
        if parameters
            .iter()
            .chain([&result])
            .any(|kind| kind.shape == Shape::Other)
        {
            return Err(unsupported(function.place, "a function with these types"));
        }
        let name = Name::of(&function.word, result.sort());
        let mut signature = Signature {
            name: name.clone(),
            parameters,
            result,
            is_simplified: false,
        };
        self.voice
            .note_function(&name, &signature.parameters, result);
        self.signatures.insert(callee, signature.clone());

        let outer = self.enter(callee, call.place)?;
        self.frame.first_fact = self.facts.len();
        let before = (
            self.is_defining,
            self.is_trusting,
            self.is_simplified,
            self.is_exact,
            self.is_specifying,
        );
        (self.is_defining, self.is_trusting) = (true, false);
        (self.is_exact, self.is_simplified) = (self.plan.is_exact, false);
        self.is_specifying = function.nature == Nature::Logical;
        let earlier = self.earlier.take();
        let definition = self.definition(&signature)?;
        self.earlier = earlier;
        signature.is_simplified = self.is_simplified;
        self.signatures.insert(callee, signature.clone());
        (
            self.is_defining,
            self.is_trusting,
            self.is_simplified,
            self.is_exact,
            self.is_specifying,
        ) = before;
        self.leave(outer);
        let origin = Origin {
            span: self.positions.span(function.place),
            captured: 0,
            kind: crate::program::Type::Nat,
        };
        self.origins.insert(name, origin);
        self.definitions.insert(definition);
        Ok(signature)
    }

    /// The checks in the body are dropped here, since the function is judged by itself.
    fn definition(&mut self, signature: &Signature) -> Read<Definition> {
        let (function, start) = (self.function(), self.out.len());
        let (mut parameters, mut domain) = (Vec::new(), Vec::new());
        for (parameter, kind) in function.parameters.iter().zip(&signature.parameters) {
            let name = Name::of(&parameter.word, kind.sort()).variant(|name| {
                parameters.contains(name) || self.global_words.contains(name.as_str())
            });
            let mut value = Value::new(Term::var(&name), *kind);
            value.guess = parameter
                .kind
                .is_none()
                .then(|| (function.place.start, parameter.word.clone()));
            domain.extend(self.range_of(&value).conjuncts());
            self.certain.insert(name.clone());
            self.bind(&parameter.word, value, Standing::Variable);
            parameters.push(name);
        }
        for clause in function.clauses(Purpose::Requires) {
            self.if_readable(clause, &mut |this| {
                let claim =
                    this.specified(clause.manner, &mut |this| this.assumed(&clause.expr, false))?;
                domain.extend(claim.conjuncts());
                Ok(())
            })?;
        }
        domain.extend(self.base_cases()?.conjuncts());
        self.out.truncate(start);
        if function.results[0].kind.is_none() {
            self.hints.insert(
                (function.place.start, function.results[0].word.clone()),
                signature.result,
            );
        }
        let result = self.emit_body()?.remove(0);
        let statements = self.out.split_off(start);
        let collapsed = self
            .collapse(&statements, &result.term)
            .filter(|(body, checks)| {
                let is_check = |it: &Statement| matches!(it.kind, StatementKind::Assert(_));
                checks.iter().all(is_check)
                    && body
                        .free_variables()
                        .iter()
                        .all(|name| parameters.contains(name))
            });
        let impure = || {
            problem(
                function.place,
                format!(
                    "`{}` depends on more than its arguments, or has too many cases, so it cannot be defined.",
                    function.word
                ),
            )
        };
        let (body, checks) = collapsed.ok_or_else(impure)?;
        let mut body = super::recursion::strict(body, &checks);
        // Outside its domain a recursion need not end, so there it gets a value of its own.
        if self.own_effects().callees.contains(&self.frame.function) {
            domain.retain(|part| {
                !part.contains(|inner| {
                    matches!(inner.head(), Head::All(_) | Head::Exists(_) | Head::Call(_))
                })
            });
            let outside = match signature.result {
                Type::BOOL => Term::truth(false),
                kind if kind.is_single() => Term::zero(),
                kind => self.zeros(&Term::zero(), kind).term,
            };
            body = either(&Term::conjunction(distinct(domain)), &body, &outside);
        }
        Ok(Definition {
            name: signature.name.clone(),
            parameters,
            body,
            is_predicate: signature.name.sort() == Sort::Bool,
        })
    }

    /// What statements without loops and choices leave in a variable, and the checks they make.
    pub(super) fn collapse(
        &self,
        statements: &[Statement],
        result: &Term,
    ) -> Option<(Term, Vec<Statement>)> {
        let mut collapse = Collapse {
            result,
            checks: Vec::new(),
            unset: Vec::new(),
            branches: 0,
        };
        let todo = statements.iter().rev().map(Next::Run).collect();
        let term = collapse.follow(todo, Substitution::new(), &Term::truth(true))?;
        let is_unset = |term: &Term| term.mentions_any(&collapse.unset);
        if is_unset(&term)
            || collapse
                .checks
                .iter()
                .flat_map(Statement::terms)
                .any(is_unset)
        {
            return None;
        }
        Some((term, collapse.checks))
    }
}

struct Collapse<'t> {
    result: &'t Term,
    checks: Vec<Statement>,
    /// The variables that are declared without a value. None may be read before it has one.
    unset: Vec<Name>,
    branches: u32,
}

impl Collapse<'_> {
    fn follow(
        &mut self,
        mut todo: Vec<Next>,
        mut values: Substitution,
        guard: &Term,
    ) -> Option<Term> {
        while let Some(next) = todo.pop() {
            let Next::Run(statement) = next else {
                continue;
            };
            match &statement.kind {
                StatementKind::Skip => {}
                StatementKind::Assign(name, term) => {
                    let value = Some(term.substitute(&values))
                        .filter(|value| value.depth() < 200 && value.size() < 20_000)?;
                    values.insert(name.clone(), value);
                }
                StatementKind::Sequence(parts) => todo.extend(parts.iter().rev().map(Next::Run)),
                StatementKind::Labelled(label, body) => {
                    todo.extend([Next::End(*label), Next::Run(body)])
                }
                StatementKind::Leave(label) => {
                    while !matches!(todo.pop()?, Next::End(end) if end == *label) {}
                }
                StatementKind::Assert(claim) | StatementKind::Assume(claim) => {
                    let is_end = claim.term.as_bool() == Some(false);
                    let claim = Assertion {
                        term: provided(guard, &claim.term.substitute(&values)),
                        ..claim.clone()
                    };
                    let kind = match statement.kind {
                        StatementKind::Assert(_) => StatementKind::Assert(claim),
                        _ => StatementKind::Assume(claim),
                    };
                    self.checks.push(Statement {
                        kind,
                        span: statement.span,
                    });
                    if is_end {
                        return crate::eval::Value::least(self.result.sort()).to_term();
                    }
                }
                StatementKind::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    self.branches += 1;
                    if self.branches > MOST_BRANCHES {
                        return None;
                    }
                    let condition = condition.substitute(&values);
                    let mut branch = |body, holds: &Term| {
                        let todo = todo.iter().copied().chain([Next::Run(body)]).collect();
                        self.follow(todo, values.clone(), &and(guard, holds))
                    };
                    return Some(either(
                        &condition,
                        &branch(then, &condition)?,
                        &branch(otherwise, &condition.negated())?,
                    ));
                }
                StatementKind::Choose(name) => {
                    values.remove(name);
                    self.unset.push(name.clone());
                }
                StatementKind::Block { .. } | StatementKind::While(_) => return None,
            }
        }
        values.get(self.result.as_var()?).cloned()
    }
}
