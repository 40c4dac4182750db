//! Settles what each name means, and infers the types.

mod arrays;
mod expression;
mod names;
mod statement;
mod unify;
mod warnings;

use super::built_in::{BuiltIn, Primitive};
use super::parse::Vocabulary;
use super::problem::{Place, Problems};
use super::tree::{Equation, Expr, Triple, Word};
use crate::prelude::*;
use crate::program::{Program, Type};
use crate::term::{Name, Numbers, Sort};
use alloc::collections::BTreeMap;
use unify::{BOOL, Clash, Shape, Ty, Types};

/// The variable that `RETURN E` assigns.
pub(super) const RESULT: &str = "result";

/// What surrounds an expression that is read on its own.
#[derive(Clone, Copy)]
pub(super) enum Scope<'a> {
    Expression,
    Theorem,
    /// With `lifted`, calls pass the program variables that a function uses.
    Within {
        program: &'a Program,
        lifted: bool,
    },
}

/// What is known of a text before its tree is looked at.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub vocabulary: Vocabulary,
    pub numbers: Numbers,
    /// Whether it declares a variable with `int`.
    pub declares_integers: bool,
    pub is_pseudocode: bool,
}

/// All that elaboration needs to know besides the tree. Keys are offsets in the source.
#[derive(Default)]
pub(super) struct Typing<'a> {
    pub meanings: Map<u32, Meaning>,
    /// The right operands of the `=` and `<>` that compare something else than numbers.
    pub equalities: Map<u32, Equality>,
    pub variables: Map<Variable, (Type, Sort)>,
    /// The lists of truth values.
    pub truth_lists: Set<u32>,
    /// The arrays whose length matters.
    pub bounded: Set<Variable>,
    /// The names that some statement assigns.
    pub assigned: Set<Name>,
    pub numbers: Numbers,
    /// Whether it has something that the first release did not read.
    pub is_recent: bool,
    pub functions: Map<u32, Function<'a>>,
    /// Each with its first use.
    pub built_ins: Map<BuiltIn, Place>,
    pub has_shorthand: bool,
    /// The program whose functions are in scope.
    pub program: Option<&'a Program>,
    /// The type of an expression that is read on its own.
    #[cfg(test)]
    pub kind: Option<Type>,
}

#[derive(Clone, Copy)]
pub(super) enum Equality {
    Truths,
    Arrays { of_truths: bool, are_bounded: bool },
}

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Variable),
    Function(u32),
    BuiltIn(BuiltIn),
    Primitive(Primitive),
    /// A function of the surrounding program, with the variables that the call leaves out.
    Given(Name, Vec<Variable>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Free(Name),
    /// A local, a parameter or a bound variable, with the offset of its declaration.
    Declared(Name, u32),
}

pub(super) struct Function<'a> {
    pub equation: &'a Equation<Expr>,
    pub kind: Type,
    pub result: Sort,
    /// Whether its `WHERE` is that of the whole text.
    pub is_outermost: bool,
    /// The variables that its body mentions, and the functions.
    pub uses: Set<Variable>,
    pub calls: Set<u32>,
}

impl Variable {
    pub fn declared(word: &Word) -> Variable {
        Variable::Declared(word.name.clone(), word.place.start)
    }

    pub fn name(&self) -> &Name {
        match self {
            Variable::Free(name) | Variable::Declared(name, _) => name,
        }
    }
}

pub(super) fn triple<'a>(
    triple: &'a Triple<Expr>,
    setting: Setting,
    problems: &mut Problems,
) -> Option<Typing<'a>> {
    let mut checker = Checker::new(problems, setting);
    checker.is_program = true;
    checker.triple(triple);
    checker.finish()
}

pub(super) fn expression<'a>(
    expr: &'a Expr,
    scope: Scope<'a>,
    setting: Setting,
    problems: &mut Problems,
) -> Option<Typing<'a>> {
    let mut checker = Checker::new(problems, setting);
    let ty = match scope {
        Scope::Expression => checker.types.unknown(),
        Scope::Theorem | Scope::Within { .. } => BOOL,
    };
    if let Scope::Within { program, lifted } = scope {
        checker.enter_program(program, lifted);
    }
    checker.check(expr, ty);
    checker.warn_of_lookalikes();
    checker.warn_of_strangers();
    #[cfg(test)]
    {
        checker.typing.kind = Some(checker.settle(ty, expr.place));
    }
    checker.finish()
}

struct Checker<'a, 'p> {
    typing: Typing<'a>,
    problems: &'p mut Problems,
    setting: Setting,
    types: Types,
    is_program: bool,
    /// The variables of the surrounding program, by their spelling.
    given: Map<Name, Sort>,
    /// What each name may mean here, innermost last.
    scopes: Map<Name, Vec<names::Binding>>,
    free: BTreeMap<Name, names::Free>,
    /// The types that are read off once all is known.
    declared: Vec<(Word, Ty, names::Role)>,
    /// Each function's type, and that of its result.
    function_types: Map<u32, [Ty; 2]>,
    equalities: Vec<(&'a Expr, Ty)>,
    /// The places where an array is made or indexed, with the type of its entries.
    entries: Vec<(Place, Ty)>,
    /// The variables that stand alone as a condition. They are checked last, to take the blame.
    conditions: Vec<(&'a Expr, Ty)>,
    /// Likewise the arguments of `len` and its kin, each with its type and the one needed.
    measured: Vec<(&'a Expr, Place, [Ty; 2])>,
    returned: Vec<(&'a Expr, Ty)>,
    lengths: arrays::Lengths,
    /// The first operator on which C and the plain notation disagree.
    division: Option<Place>,
    /// The guards that hold of all naturals.
    endless: Vec<Place>,
    part: Part,
    /// The function whose equation is being checked.
    current: Option<u32>,
    quantifying: Set<u32>,
    calls_in_code: Vec<(u32, Place)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// What the program computes: the values that it assigns, and its guards.
    Code,
    Postcondition,
    Other,
}

impl<'a, 'p> Checker<'a, 'p> {
    fn new(problems: &'p mut Problems, setting: Setting) -> Self {
        Checker {
            typing: Typing {
                numbers: setting.numbers,
                is_recent: setting.numbers == Numbers::Integers
                    || setting.vocabulary == Vocabulary::Extended,
                ..Typing::default()
            },
            problems,
            setting,
            types: Types::new(),
            is_program: false,
            given: Map::new(),
            scopes: Map::new(),
            free: BTreeMap::new(),
            declared: Vec::new(),
            function_types: Map::new(),
            equalities: Vec::new(),
            entries: Vec::new(),
            conditions: Vec::new(),
            measured: Vec::new(),
            returned: Vec::new(),
            lengths: arrays::Lengths::default(),
            division: None,
            endless: Vec::new(),
            part: Part::Other,
            current: None,
            quantifying: Set::new(),
            calls_in_code: Vec::new(),
        }
    }

    fn finish(mut self) -> Option<Typing<'a>> {
        use core::mem::take;
        self.check_measured();
        self.check_conditions();
        self.settle_numbers();
        self.settle_arrays();
        self.warn_of_endless_loops();
        self.warn_of_placeholders();
        for (name, free) in take(&mut self.free) {
            if let Shape::Function(..) = self.types.shape(free.ty) {
                self.undefined(&name, free.first);
            }
            self.settle_variable(Variable::Free(name), free.ty, free.first);
        }
        for (word, ty, role) in take(&mut self.declared) {
            if let (Shape::Function(..), names::Role::Local) = (self.types.shape(ty), role) {
                self.problems
                    .error(word.place, "A variable cannot hold a function.");
            }
            self.settle_variable(Variable::declared(&word), ty, word.place);
        }
        let mut functions = take(&mut self.typing.functions);
        for (id, function) in functions.iter_mut() {
            let [whole, result] = self.function_types[id];
            function.kind = self.settle(whole, function.equation.function.place);
            function.result = self.types.sort(result, self.typing.numbers);
        }
        self.typing.functions = functions;
        self.check_calls_in_code();
        (!self.problems.has_error()).then_some(self.typing)
    }

    /// In the first release `int` declared a natural. A text that it could not read gets integers.
    fn settle_numbers(&mut self) {
        let locals = self
            .declared
            .iter()
            .filter(|each| each.2 == names::Role::Local);
        let mut held = (self.free.values().map(|free| free.ty)).chain(locals.map(|each| each.1));
        let types = &mut self.types;
        self.typing.is_recent |= !self.entries.is_empty()
            || (self.is_program && held.any(|ty| types.shape(ty) == Shape::Bool));
        if !(self.typing.is_recent && self.setting.declares_integers) {
            return;
        }
        self.typing.numbers = Numbers::Integers;
        if let Some(place) = self.division
            && self.setting.numbers == Numbers::Naturals
        {
            let message = "With `int`, this looks like C, whose `/`, `%` and `^` differ from those \
                of the plain notation. Read it as C, or write INTEGERS as the first word.";
            self.problems.error(place, message);
        }
    }

    fn settle_variable(&mut self, variable: Variable, ty: Ty, place: Place) {
        let settled = (
            self.settle(ty, place),
            self.types.sort(ty, self.typing.numbers),
        );
        self.typing.variables.insert(variable, settled);
    }

    fn settle(&mut self, ty: Ty, place: Place) -> Type {
        self.types.settle(ty).unwrap_or_else(|_| {
            self.too_large(place);
            Type::Nat
        })
    }

    /// Requires that what stands at `place`, which has the type `found`, has the type `expected`.
    fn require(&mut self, place: Place, found: Ty, expected: Ty) {
        let message = match self.types.unify(found, expected) {
            Ok(()) => return,
            Err(Clash::TooLarge) => return self.too_large(place),
            Err(Clash::Circular) => "This has no type: it would have to contain itself.".into(),
            Err(Clash::Different) => match (self.types.shape(found), self.types.shape(expected)) {
                (Shape::Function(..), Shape::Function(..)) => {
                    "This function does not take or give the types that are needed here.".into()
                }
                (Shape::Array(_), Shape::Array(_)) => {
                    "One of these arrays holds numbers, and the other truth values.".into()
                }
                (Shape::Function(..), needed) => format!(
                    "This function needs more arguments to give {}.",
                    describe(needed)
                ),
                (found, needed) => {
                    let (found, needed) = (describe(found), describe(needed));
                    match self.typing.meanings.get(&place.start) {
                        Some(Meaning::Variable(variable))
                            if place.end - place.start == variable.name().as_str().len() as u32 =>
                        {
                            let name = variable.name();
                            format!("`{name}` is {found} elsewhere, but {needed} is needed here.")
                        }
                        _ => format!("This is {found}, but {needed} is needed here."),
                    }
                }
            },
        };
        self.problems.error(place, message);
    }

    /// Once the budget is spent everything fails, so only the first failure says anything.
    fn too_large(&mut self, place: Place) {
        if !self.problems.has_error() {
            let message = "The types here are too large to work out.";
            self.problems.error(place, message);
        }
    }

    /// A program cannot run a quantifier, not even through a function.
    fn check_calls_in_code(&mut self) {
        let callers = self.typing.callers();
        let mut pending: Vec<u32> = self.quantifying.iter().copied().collect();
        while let Some(function) = pending.pop() {
            let new = callers.get(&function).into_iter().flatten();
            pending.extend(new.filter(|caller| self.quantifying.insert(**caller)));
        }
        for (function, place) in &self.calls_in_code {
            if self.quantifying.contains(function) {
                let message = "This function uses ALL or EX, so only assertions may call it.";
                self.problems.error(*place, message);
            }
        }
    }
}

impl Typing<'_> {
    pub fn sort(&self, variable: &Variable) -> Sort {
        (self.variables.get(variable)).map_or(self.numbers.sort(), |settled| settled.1)
    }

    /// For each function that is called, the functions that call it.
    pub fn callers(&self) -> Map<u32, Vec<u32>> {
        let mut callers = Map::<u32, Vec<u32>>::new();
        for (caller, function) in &self.functions {
            for callee in &function.calls {
                callers.entry(*callee).or_default().push(*caller);
            }
        }
        callers
    }
}

fn describe(shape: Shape) -> &'static str {
    match shape {
        Shape::Nat | Shape::Unknown => "a number",
        Shape::Bool => "a truth value",
        Shape::Array(_) => "an array",
        Shape::Function(..) => "a function",
    }
}
