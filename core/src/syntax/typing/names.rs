//! Declaring names and looking them up.
//!
//! A program variable is never a function, so the two may share a name: in `max := max(a, b)` the
//! use tells which is meant.

use super::unify::Ty;
use super::{Checker, Function, Meaning, Part, Variable};
use crate::prelude::*;
use crate::program::{Program, Type};
use crate::syntax::built_in::{self, BuiltIn};
use crate::syntax::parse::Vocabulary;
use crate::syntax::problem::Place;
use crate::syntax::tree::{Equation, Expr, Word};
use crate::syntax::typos::is_typo;
use crate::term::{Head, Name, Sort, Term};

#[derive(Clone)]
pub(super) struct Binding {
    meaning: Meaning,
    ty: Ty,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A block's local.
    Local,
    /// A function of the whole program that has parameters.
    Outermost,
    Other,
}

pub(super) struct Free {
    pub ty: Ty,
    pub first: Place,
    pub only_in_postcondition: bool,
    pub is_in_code: bool,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn enter_program(&mut self, program: &'a Program, lifted: bool) {
        self.typing.program = Some(program);
        self.typing.numbers = program.numbers;
        let spelt = |name: &Name| name.with_sort(Sort::Nat);
        self.given = (program
            .names()
            .iter()
            .map(|name| (spelt(name), name.sort())))
        .collect();
        for term in program.terms() {
            let is_measure = |part: &Term| matches!(part.head(), Head::Length | Head::Permutation);
            for measure in term.subterms(&is_measure) {
                let names = measure.args().iter().filter_map(Term::as_var);
                let arrays =
                    names.map(|name| Variable::Free(spelt(&name.as_old().unwrap_or(name.clone()))));
                self.lengths.entry(None).or_default().extend(arrays);
            }
        }
        for definition in program.definitions.iter() {
            let origin = program.origins.get(&definition.name);
            let captured = origin
                .filter(|_| !lifted)
                .map_or(0, |origin| origin.captured);
            // The sorts tell all but the types of functions.
            let mut kind = origin.map_or(&Type::Nat, |origin| &origin.kind);
            let mut types = Vec::new();
            for parameter in &definition.parameters {
                let own = match kind {
                    Type::Function(own, result) => {
                        kind = result;
                        &**own
                    }
                    _ => &Type::Nat,
                };
                types.push(
                    self.types
                        .of_sort(parameter.sort())
                        .unwrap_or_else(|| self.types.known(own)),
                );
            }
            let result = self.types.of_sort(definition.name.sort());
            let result = result.unwrap_or_else(|| self.types.known(kind));
            let ty = (types[captured..].iter())
                .rfold(result, |result, own| self.types.function(*own, result));
            let left_out = definition.parameters[..captured].iter();
            let left_out = left_out.map(|name| Variable::Free(spelt(name))).collect();
            let meaning = Meaning::Given(definition.name.clone(), left_out);
            self.bind(&spelt(&definition.name), meaning, ty, Role::Other);
        }
    }

    pub(super) fn declare(&mut self, word: &Word, ty: Ty, role: Role) {
        self.declared.push((word.clone(), ty, role));
        let meaning = Meaning::Variable(Variable::declared(word));
        self.bind(&word.name, meaning, ty, role);
    }

    fn bind(&mut self, name: &Name, meaning: Meaning, ty: Ty, role: Role) {
        let bindings = self.scopes.entry(name.clone()).or_default();
        bindings.push(Binding { meaning, ty, role });
    }

    pub(super) fn forget<'w>(&mut self, words: impl IntoIterator<Item = &'w Word>) {
        for word in words {
            self.scopes.get_mut(&word.name).and_then(Vec::pop);
        }
    }

    pub(super) fn check_distinct<'w>(
        &mut self,
        words: impl Iterator<Item = &'w Word>,
        as_what: &str,
    ) {
        let mut seen = Set::new();
        for Word { name, place } in words.filter(|word| !seen.insert(&word.name)) {
            self.problems
                .error(*place, format!("`{name}` is {as_what} twice."));
        }
    }

    /// Checks equations, and leaves their functions in scope.
    pub(super) fn define(&mut self, equations: &'a [Equation<Expr>], is_outermost: bool) {
        self.check_distinct(equations.iter().map(|each| &each.function), "defined");
        let signatures: Vec<_> = equations
            .iter()
            .map(|equation| self.declare_function(equation, is_outermost))
            .collect();
        for (equation, (parameters, result)) in equations.iter().zip(signatures) {
            let named = equation.parameters.iter();
            self.check_distinct(
                named.filter(|word| word.name.as_str() != "_"),
                "a parameter",
            );
            for (word, ty) in equation.parameters.iter().zip(parameters) {
                self.declare(word, ty, Role::Other);
            }
            let outer = self.current.replace(equation.function.place.start);
            self.check(&equation.body, result);
            self.current = outer;
            let whole = [Some(Variable::declared(&equation.function))];
            self.share_length(&whole, &self.sources(&equation.body));
            self.forget(&equation.parameters);
        }
    }

    fn declare_function(
        &mut self,
        equation: &'a Equation<Expr>,
        is_outermost: bool,
    ) -> (Vec<Ty>, Ty) {
        let id = equation.function.place.start;
        let parameters: Vec<Ty> = equation
            .parameters
            .iter()
            .map(|_| self.types.unknown())
            .collect();
        let result = self.types.unknown();
        let ty = parameters.iter().rfold(result, |result, parameter| {
            self.types.function(*parameter, result)
        });
        let role = if is_outermost && !parameters.is_empty() {
            Role::Outermost
        } else {
            Role::Other
        };
        self.bind(&equation.function.name, Meaning::Function(id), ty, role);
        self.function_types.insert(id, [ty, result]);
        let function = Function {
            equation,
            kind: Type::Nat,
            result: Sort::Nat,
            is_outermost,
            uses: Set::new(),
            calls: Set::new(),
        };
        self.typing.functions.insert(id, function);
        (parameters, result)
    }

    /// Whether the text gives the name a meaning that can take arguments.
    pub(super) fn is_function(&self, name: &Name) -> bool {
        let mut bindings = self.scopes.get(name).into_iter().flatten();
        bindings.any(|binding| binding.role != Role::Local)
    }

    /// Records what a name means here, and gives its type. A function that is not defined has none.
    pub(super) fn look_up(&mut self, name: &Name, place: Place, as_function: bool) -> Option<Ty> {
        let passed_over = match as_function {
            true => Some(Role::Local),
            false => self
                .typing
                .assigned
                .contains(name)
                .then_some(Role::Outermost),
        };
        let mut bindings = self.scopes.get(name).into_iter().flatten().rev();
        let (meaning, ty) = match bindings.find(|binding| Some(binding.role) != passed_over) {
            Some(binding) => (binding.meaning.clone(), binding.ty),
            None if as_function => {
                let built_in = BuiltIn::named(name)
                    .filter(|_| self.setting.vocabulary >= Vocabulary::Borrowed)?;
                (
                    Meaning::BuiltIn(built_in),
                    self.use_built_in(built_in, place),
                )
            }
            None => {
                let variable = Variable::Free(name.clone());
                (Meaning::Variable(variable), self.use_free(name, place))
            }
        };
        if let Meaning::Given(_, left_out) = &meaning {
            left_out
                .iter()
                .for_each(|each| _ = self.use_free(each.name(), place));
        }
        self.note_use(&meaning, place);
        self.typing.meanings.insert(place.start, meaning);
        Some(ty)
    }

    pub(super) fn use_built_in(&mut self, built_in: BuiltIn, place: Place) -> Ty {
        self.typing.has_shorthand = true;
        self.typing.is_recent |= built_in.is_recent();
        self.typing.built_ins.entry(built_in).or_insert(place);
        self.types.known(&built_in.kind())
    }

    fn use_free(&mut self, name: &Name, place: Place) -> Ty {
        let free = self.free.entry(name.clone()).or_insert_with(|| Free {
            ty: (self
                .given
                .get(name)
                .and_then(|sort| self.types.of_sort(*sort)))
            .unwrap_or_else(|| self.types.unknown()),
            first: place,
            only_in_postcondition: true,
            is_in_code: false,
        });
        free.is_in_code |= self.part == Part::Code;
        free.only_in_postcondition &= self.part == Part::Postcondition;
        free.ty
    }

    fn note_use(&mut self, meaning: &Meaning, place: Place) {
        if let (Meaning::Function(id), Part::Code) = (meaning, self.part) {
            self.calls_in_code.push((*id, place));
        }
        let Some(function) = self
            .current
            .and_then(|id| self.typing.functions.get_mut(&id))
        else {
            return;
        };
        match meaning {
            Meaning::Variable(variable) => function.uses.extend([variable.clone()]),
            Meaning::Given(_, left_out) => function.uses.extend(left_out.iter().cloned()),
            Meaning::Function(id) => function.calls.extend([*id]),
            Meaning::BuiltIn(_) | Meaning::Primitive(_) => {}
        }
    }

    #[cold]
    pub(super) fn undefined(&mut self, name: &Name, place: Place) {
        if self.problems.is_full() {
            return;
        }
        if let Some(meant) = self.function_like(name.as_str()) {
            let message = format!(
                "`{name}` has no definition. Did you mean `{meant}`? If not, define it after WHERE."
            );
            self.problems.fixable(place, message, meant);
        } else {
            let message = format!(
                "`{name}` is used as a function, but has no definition. Define it after WHERE; \
                or, if something is missing after it, add the operator or the `;`."
            );
            self.problems.error(place, message);
        }
    }

    /// A function whose name is `written` but for a typo. A built-in one must have the same letters
    /// or be short for it, since `add` does not mean `odd`.
    fn function_like(&self, written: &str) -> Option<String> {
        let is_function = |binding: &Binding| {
            matches!(binding.meaning, Meaning::Function(_) | Meaning::Given(..))
        };
        // Any two short names are a typo apart.
        let is_close = |known: &str| {
            written.eq_ignore_ascii_case(known) || (known.len() > 2 && is_typo(written, known))
        };
        let mut defined = (self.scopes.iter())
            .filter(|(_, bindings)| bindings.iter().any(is_function))
            .map(|(name, _)| name.as_str());
        let lowercase = written.to_ascii_lowercase();
        let is_in_full =
            ["factorial", "fibonacci", "minimum", "maximum"].contains(&lowercase.as_str());
        let is_same = |known: &&str| match is_in_full {
            true => lowercase.starts_with(known),
            false => {
                is_close(known)
                    && known.len() == written.len()
                    && known.chars().all(|letter| lowercase.contains(letter))
            }
        };
        let built_in = || built_in::ALL.iter().map(|each| each.name).find(is_same);
        let meant = defined.find(|known| is_close(known)).or_else(built_in);
        meant.filter(|meant| *meant != written).map(String::from)
    }
}
