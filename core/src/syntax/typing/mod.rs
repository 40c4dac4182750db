//! Settles what each name means, and infers the types.

mod expression;
mod names;
mod statement;
mod unify;
mod warnings;

use super::built_in::BuiltIn;
use super::parse::Vocabulary;
use super::problem::{Place, Problems};
use super::tree::{Equation, Expr, Triple, Word};
use crate::prelude::*;
use crate::program::{Program, Type};
use crate::term::Name;
use unify::{BOOL, Clash, Shape, Ty, Types};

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

/// All that elaboration needs to know besides the tree. Keys are offsets in the source.
#[derive(Default)]
pub(super) struct Typing<'a> {
    pub meanings: Map<u32, Meaning>,
    /// The right operands of the `=` and `<>` that compare truth values.
    pub equivalences: Set<u32>,
    pub variables: Map<Variable, Type>,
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

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Variable),
    Function(u32),
    BuiltIn(BuiltIn),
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
    vocabulary: Vocabulary,
    problems: &mut Problems,
) -> Option<Typing<'a>> {
    let mut checker = Checker::new(problems, vocabulary, true);
    checker.triple(triple);
    checker.finish()
}

pub(super) fn expression<'a>(
    expr: &'a Expr,
    scope: Scope<'a>,
    vocabulary: Vocabulary,
    problems: &mut Problems,
) -> Option<Typing<'a>> {
    let mut checker = Checker::new(problems, vocabulary, matches!(scope, Scope::Within { .. }));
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
    vocabulary: Vocabulary,
    types: Types,
    /// Whether free variables are program variables, and so naturals.
    is_program: bool,
    /// What each name may mean here, innermost last.
    scopes: Map<Name, Vec<names::Binding>>,
    free: Map<Name, names::Free>,
    assigned: Set<Name>,
    /// The types that are read off once all is known.
    declared: Vec<(Word, Ty)>,
    function_types: Map<u32, Ty>,
    equalities: Vec<(Place, Ty)>,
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
    fn new(problems: &'p mut Problems, vocabulary: Vocabulary, is_program: bool) -> Self {
        Checker {
            typing: Typing::default(),
            problems,
            vocabulary,
            types: Types::new(),
            is_program,
            scopes: Map::new(),
            free: Map::new(),
            assigned: Set::new(),
            declared: Vec::new(),
            function_types: Map::new(),
            equalities: Vec::new(),
            part: Part::Other,
            current: None,
            quantifying: Set::new(),
            calls_in_code: Vec::new(),
        }
    }

    fn finish(mut self) -> Option<Typing<'a>> {
        use core::mem::take;
        for (place, ty) in take(&mut self.equalities) {
            match self.types.shape(ty) {
                Shape::Bool => _ = self.typing.equivalences.insert(place.start),
                Shape::Function(..) => {
                    _ = self.problems.error(place, "Functions cannot be compared.")
                }
                Shape::Nat | Shape::Unknown => {}
            }
        }
        for (name, free) in take(&mut self.free) {
            let kind = self.settle(free.ty, free.first);
            if let Type::Function(..) = kind {
                self.undefined(&name, free.first);
            }
            self.typing.variables.insert(Variable::Free(name), kind);
        }
        for (word, ty) in take(&mut self.declared) {
            let kind = self.settle(ty, word.place);
            self.typing
                .variables
                .insert(Variable::declared(&word), kind);
        }
        let mut functions = take(&mut self.typing.functions);
        for (id, function) in functions.iter_mut() {
            function.kind = self.settle(self.function_types[id], function.equation.function.place);
        }
        self.typing.functions = functions;
        self.check_calls_in_code();
        (!self.problems.has_error()).then_some(self.typing)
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
                (Shape::Function(..), needed) => format!(
                    "This function needs more arguments to give {}.",
                    describe(needed)
                ),
                (found, needed) => format!(
                    "This is {}, but {} is needed here.",
                    describe(found),
                    describe(needed)
                ),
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
        Shape::Function(..) => "a function",
    }
}
