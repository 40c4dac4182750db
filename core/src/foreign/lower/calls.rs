//! Calls: by the callee's contract, or with its body put in their place.

use super::super::effects::{Change, IN_PLACE, UPDATING, from};
use super::super::idioms;
use super::super::scan::is_among;
use super::super::tree::*;
use super::jumps::settle;
use super::scope::Standing;
use super::value::*;
use super::{Frame, Lowering};
use crate::prelude::*;
use crate::program::{Label, Role};
use crate::syntax::Place;
use crate::term::Term;

/// How often a function's real body may be put inside itself.
const MOST_UNFOLDINGS: usize = 3;

impl Lowering<'_> {
    /// Goes into another function's scope, and gives what [`Self::leave`] needs.
    pub(super) fn enter(&mut self, function: usize, place: Place) -> Read<Frame> {
        self.descend(place)?;
        self.depth += 3;
        self.callers.push(self.frame.function);
        let mut frame = Frame::new(function, self.new_label());
        (frame.first_binding, frame.first_fact) = (self.bindings.len(), self.frame.first_fact);
        frame.flags = (self.is_outermost, self.manner, self.may_introduce);
        (self.is_outermost, self.manner, self.may_introduce) = (false, Manner::Code, false);
        Ok(core::mem::replace(&mut self.frame, frame))
    }

    pub(super) fn leave(&mut self, outer: Frame) {
        self.depth -= 4;
        self.callers.pop();
        self.bindings.truncate(self.frame.first_binding);
        (self.is_outermost, self.manner, self.may_introduce) = self.frame.flags;
        self.frame = outer;
    }

    #[inline(never)]
    pub(super) fn single_call(&mut self, call: &Expr) -> Read<Value> {
        let mut values = self.call(call)?;
        match values.len() {
            1 => Ok(values.remove(0)),
            0 => Err(problem(
                call.place,
                format!("`{}` gives no value.", call.callee()),
            )),
            _ => Err(unsupported(call.place, "tuples")),
        }
    }

    /// The results of a call.
    pub(super) fn call(&mut self, call: &Expr) -> Read<Vec<Value>> {
        let word = call.callee();
        if self.dialect == Dialect::Python && !self.is_specifying && self.find(word).is_some() {
            let message = format!(
                "`{word}` is a variable here, so Python cannot call the function of that name."
            );
            return Err(problem(call.place, message));
        }
        let found = self.file.find(word).filter(|_| !self.means_library(word));
        let function = found.map(|found| &self.file.functions[found]);
        let is_described =
            |it: &&Function| it.body.is_some() || it.problem.is_some() || !it.contract.is_empty();
        match found.filter(|_| function.filter(is_described).is_some()) {
            Some(callee) => self.call_defined(callee, call),
            // A prototype of any other name is not the library's.
            None if found.is_some() && !is_among(word, "abs labs llabs pow rand random scanf") => {
                self.call_undefined(function, call)
            }
            None => match self.built_in(call)? {
                Some(value) => Ok(vec![value]),
                None => self.call_undefined(function, call),
            },
        }
    }

    /// A specification cannot call a `gcd` that has a loop, so there the word has its usual meaning.
    pub(super) fn means_library(&self, word: &str) -> bool {
        let has_loop = |found: usize| self.effects[found].has_loop;
        self.is_specifying
            && self.dialect != Dialect::Dafny
            && is_among(word, "gcd factorial")
            && self.file.find(word).is_some_and(has_loop)
    }

    /// A function with no body and no contract gives any value.
    #[inline(never)]
    fn call_undefined(&mut self, prototype: Option<&Function>, call: &Expr) -> Read<Vec<Value>> {
        let (word, place) = (call.callee(), call.place);
        if let Some(method) = word.strip_prefix('.') {
            return Err(unsupported(
                place,
                &format!("the field or method `{method}`"),
            ));
        }
        let is_free = self.has_free_calls(word)
            && !word.contains(['.', '\\'])
            && (prototype.is_some() || call.parts.is_empty());
        if idioms::is_check(word) || idioms::is_exit(word) {
            return Err(unsupported(
                place,
                &format!("`{word}` inside an expression"),
            ));
        } else if !is_free || self.is_specifying {
            return Err(problem(
                place,
                format!(
                    "The function `{word}` is not defined in this text, and Loopstill does not know it."
                ),
            ));
        }
        if self
            .values(&call.parts)?
            .iter()
            .any(|value| !value.kind.is_single())
        {
            return Err(problem(
                place,
                format!("`{word}` may change this array, so it needs a body or a contract."),
            ));
        }
        if !call.parts.is_empty() || !idioms::is_choice(word) {
            self.remark(
                place,
                format!("`{word}` taken to give any value and to change nothing"),
            );
        }
        if !call.parts.is_empty() {
            self.assume(Term::truth(true), Role::Promised, place);
        }
        let lower = word.to_ascii_lowercase();
        let named = match () {
            _ if ["float", "double", "pointer"]
                .iter()
                .any(|part| lower.contains(part)) =>
            {
                Type::INT.shaped(Shape::Other)
            }
            _ if lower.contains("bool") => Type::BOOL,
            _ if lower.ends_with("char") => {
                Type::single(Scalar::Narrow(8, !lower.ends_with("uchar")))
            }
            _ if lower.ends_with("short") => {
                Type::single(Scalar::Narrow(16, !lower.ends_with("ushort")))
            }
            _ if ["uint", "ulong", "unsigned"]
                .iter()
                .any(|end| lower.ends_with(end)) =>
            {
                Type::single(Scalar::Unsigned)
            }
            _ => Type::INT,
        };
        let kind = prototype.map_or(Some(named), |it| {
            it.results.first().and_then(|result| result.kind)
        });
        if kind.is_some_and(|kind| !kind.is_single()) {
            return Err(unsupported(
                place,
                &format!("the type of what `{word}` gives"),
            ));
        }
        Ok(Vec::from_iter(kind.map(|kind| self.choice(kind, place))))
    }

    #[inline(never)]
    fn call_defined(&mut self, callee: usize, call: &Expr) -> Read<Vec<Value>> {
        let (function, effects, place) = (
            &self.file.functions[callee],
            &self.effects[callee],
            call.place,
        );
        if function.nature == Nature::Lemma
            && (function.problem.is_some() || !self.plan.lemmas.contains(&callee))
        {
            self.lemmas.insert(callee);
            self.require_only(callee, call)?;
            return Ok(Vec::new());
        }
        if let Some(problem) = &function.problem {
            return Err(problem.clone());
        }
        let arguments = self.values(&call.parts)?;
        let is_recursive = effects.callees.contains(&callee);
        let has_contract = function.has(Purpose::Ensures);
        let is_pure = function.nature == Nature::Logical || self.is_pure(callee);
        if function.nature == Nature::Logical
            || is_pure && is_recursive && (self.is_specifying || !has_contract)
        {
            let mut results = vec![self.apply(callee, arguments, call)?];
            self.mark_shared(callee, &mut results);
            return Ok(results);
        }
        if self.is_specifying && !is_pure {
            let word = &function.word;
            return Err(problem(
                place,
                format!(
                    "`{word}` has a loop or changes something, so a specification cannot call it."
                ),
            ));
        }
        let unfoldings = self
            .callers
            .iter()
            .filter(|caller| **caller == callee)
            .count();
        let is_opaque = function.body.is_none() || function.nature == Nature::Lemma;
        let is_simple = !effects.has_loop && !is_recursive && (!has_contract || self.is_specifying);
        let is_inlined =
            !is_opaque && (is_simple || self.plan.is_exact && unfoldings < MOST_UNFOLDINGS);
        let outer = self.enter(callee, place)?;
        let start = self.out.len();
        self.pass(arguments, is_inlined, call)?;
        self.require(place)?;
        let mut results = if is_inlined {
            if effects.has_old {
                self.save_entry(place)?;
            }
            self.inline(start, place)
        } else {
            if is_pure {
                self.require_base_cases(place)?;
            }
            self.require_sizes(place)?;
            self.promise(place)
        }?;
        self.leave(outer);
        self.mark_shared(callee, &mut results);
        Ok(results)
    }

    /// Checks what a lemma requires, as far as that can be read, and uses nothing that it promises.
    #[inline(never)]
    fn require_only(&mut self, lemma: usize, call: &Expr) -> Read<()> {
        if self.file.functions[lemma].problem.is_none() {
            self.attempt(&mut |this| {
                let arguments = this.values(&call.parts)?;
                let outer = this.enter(lemma, call.place)?;
                this.pass(arguments, false, call)?;
                this.require(call.place)?;
                this.leave(outer);
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Binds the parameters of the function that has just been entered.
    pub(super) fn pass(
        &mut self,
        arguments: Vec<Value>,
        is_inlined: bool,
        call: &Expr,
    ) -> Read<()> {
        let (function, effects, place) = (self.function(), self.own_effects(), call.place);
        let miscounted = || {
            problem(
                place,
                format!(
                    "`{}` takes {} arguments.",
                    function.word,
                    function.parameters.len()
                ),
            )
        };
        if arguments.len() > function.parameters.len() {
            return Err(miscounted());
        }
        let is_writing = effects.words(from(0), &UPDATING[1..]).next().is_some()
            || self.changes_globals(self.frame.function);
        let passed: Vec<Term> = arguments
            .iter()
            .map(|argument| argument.term.clone())
            .collect();
        let mut arguments = arguments.into_iter();
        for (position, parameter) in function.parameters.iter().enumerate() {
            let word = &parameter.word;
            let mut value = match (arguments.next(), &parameter.detail) {
                (Some(value), _) => value,
                (None, Some(default)) if !self.dialect.is_like_c() => {
                    self.default_value(default)?
                }
                _ => return Err(miscounted()),
            };
            let guess = (function.place.start, word.clone());
            let is_guessed = !is_inlined || self.hints.contains_key(&guess);
            if parameter.kind.is_none() && is_guessed && !value.kind.is_single() {
                self.revise(Some(&guess), value.kind)?;
            }
            if let Some(kind) = parameter.kind.or(self.hints.get(&guess).copied()) {
                let is_shared = value.is_shared;
                value = Value {
                    is_shared,
                    ..self.converted(value, kind, place)?
                };
            }
            let is_stored = !value.kind.is_single() && effects.ever(word, IN_PLACE);
            let is_rebound = effects.ever(word, &[Change::Assigned]);
            if is_stored && is_rebound {
                return Err(unsupported(
                    parameter.place,
                    "a call of a function that both changes a list and assigns to its name",
                ));
            }
            let is_global = self.globals.iter().any(|it| it.value.term == value.term)
                && self.plan.function != self.file.outside();
            let has_two_names =
                is_global || passed.iter().filter(|term| **term == value.term).count() > 1;
            let is_exposed = value.is_shared && is_writing;
            if has_two_names && (is_stored && !is_inlined || is_exposed && is_rebound) {
                return Err(unsupported(
                    place,
                    "a call that changes an array which the callee has two names for",
                ));
            }
            if is_exposed && (call.parts.get(position)).is_some_and(|it| it.as_name().is_none()) {
                return Err(unsupported(
                    place,
                    "a change to an array that is picked by a condition or a call",
                ));
            }
            if value.is_shared && value.term.as_var().is_some() && !is_rebound {
                self.bind(word, value, Standing::Variable);
            } else if is_rebound
                || is_stored
                || is_writing && !value.term.free_variables().is_empty()
            {
                let slot = self.declare(parameter, value.kind);
                let mut pending = Vec::new();
                self.plan_assignment(slot, value, &mut pending, place)?;
                self.assign_at_once(pending, place);
            } else {
                self.bind(word, value, Standing::Constant);
            }
        }
        Ok(())
    }

    /// Python works a default out once, where the function is defined, and all calls share it.
    pub(super) fn default_value(&mut self, default: &Expr) -> Read<Value> {
        let may_vary =
            |part: &Expr| matches!(part.form, Form::Name(_) | Form::List | Form::Call(_));
        if self.dialect == Dialect::Python && default.contains(&may_vary) {
            return Err(unsupported(
                default.place,
                "a default argument that is not a plain number or truth value",
            ));
        }
        self.value(default)
    }

    /// Declares the results. One with no type gets it from the first value that is returned.
    pub(super) fn declare_results(&mut self) {
        for result in &self.function().results {
            let slot = match result.kind {
                Some(_) => self.declare(result, Type::INT),
                None => self.bind_unborn(&result.word),
            };
            self.frame.results.push(slot);
        }
    }

    pub(super) fn results(&mut self) -> Vec<Value> {
        let slots = self.frame.results.clone().into_iter();
        slots
            .map(|slot| {
                self.give_birth(slot, Type::INT);
                self.binding(slot).value.clone()
            })
            .collect()
    }

    /// Emits the body of the function that has just been entered.
    pub(super) fn emit_body(&mut self) -> Read<Vec<Value>> {
        self.declare_results();
        if self.dialect == Dialect::Dafny && self.function().nature == Nature::Method {
            self.results()
                .iter()
                .for_each(|result| self.choose(result, self.function().place));
        }
        self.declare_assigned();
        let (start, function) = (self.out.len(), self.function());
        self.statements(function.statements())?;
        self.give_no_result(function.place);
        let mut body = self.out.split_off(start);
        settle(self.frame.exit, &mut body);
        self.out.append(&mut body);
        Ok(self.results())
    }

    /// `start` is where the statements that pass the arguments begin.
    fn inline(&mut self, start: usize, place: Place) -> Read<Vec<Value>> {
        let mut results = self.emit_body()?;
        // A body that only computes its result is one term.
        if let [result] = &mut results[..]
            && self.is_pure(self.frame.function)
        {
            let body = self.out.split_off(start);
            match self.collapse(&body, &result.term) {
                Some((term, mut checks)) => {
                    result.term = term;
                    self.out.append(&mut checks);
                }
                None => self.out.extend(body),
            }
        }
        self.spend(self.out.len() as u64, place)?;
        Ok(results)
    }
}

impl Frame {
    pub(super) fn new(function: usize, exit: Label) -> Frame {
        Frame {
            function,
            exit,
            first_binding: 0,
            first_fact: 0,
            results: Vec::new(),
            loops: Vec::new(),
            labels: Vec::new(),
            witnesses: Vec::new(),
            before: None,
            flags: (false, Manner::Code, false),
        }
    }
}
