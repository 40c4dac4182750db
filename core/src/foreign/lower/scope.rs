//! Names: what each word stands for, and which variable of the flat program that is.

use super::super::effects::{ANY_CHANGE, Change, REBINDING, UPDATING};
use super::super::tree::*;
use super::Lowering;
use super::value::{Guess, Value, rank};
use crate::prelude::*;
use crate::program::{Role, StatementKind};
use crate::syntax::Place;
use crate::term::{Name, Sort, Substitution, Term};

/// What the variables that hold free choices are called.
const CHOICE: &str = "choice";

pub(super) fn is_choice(name: &Name) -> bool {
    name.as_str()
        .strip_prefix(CHOICE)
        .is_some_and(|rest| rest.starts_with('.'))
}

#[derive(Clone)]
pub(super) struct Binding {
    pub word: Word,
    pub value: Value,
    pub standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Variable,
    /// A variable that nothing has mentioned yet, so that its first value may set its type.
    Unborn,
    /// It cannot be assigned, and may be any term.
    Constant,
}

/// Where a binding is kept.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Local(usize),
    Global(usize),
}

impl<'a> Lowering<'a> {
    pub(super) fn binding(&mut self, slot: Slot) -> &mut Binding {
        match slot {
            Slot::Local(position) => &mut self.bindings[position],
            Slot::Global(position) => &mut self.globals[position],
        }
    }

    pub(super) fn bind(&mut self, word: &Word, value: Value, standing: Standing) -> Slot {
        let binding = Binding {
            word: word.clone(),
            value,
            standing,
        };
        if self.is_outermost {
            self.globals.push(binding);
            return Slot::Global(self.globals.len() - 1);
        }
        self.bindings.push(binding);
        Slot::Local(self.bindings.len() - 1)
    }

    /// Binds a word for the length of one expression.
    pub(super) fn bind_constant(&mut self, word: &Word, value: Value) {
        self.bindings.push(Binding {
            word: word.clone(),
            value,
            standing: Standing::Constant,
        });
    }

    pub(super) fn find(&self, word: &str) -> Option<Slot> {
        let first = self.frame.first_binding;
        let local = self.bindings[first..]
            .iter()
            .rposition(|each| *each.word == *word);
        let global = || {
            self.globals
                .iter()
                .rposition(|each| *each.word == *word)
                .map(Slot::Global)
        };
        local
            .map(|position| Slot::Local(first + position))
            .or_else(global)
    }

    /// Finds a variable, declaring it if it is a global that is first used here, or if a fragment
    /// or a comment brings it in by using it.
    pub(super) fn slot(&mut self, word: &Word, place: Place) -> Read<Slot> {
        self.spend(
            1 + (self.bindings.len() + self.globals.len()) as u64 / 16,
            place,
        )?;
        if let Some(slot) = self.find(word) {
            return Ok(slot);
        }
        let is_fragment = self.plan.function == self.file.outside();
        if !is_fragment
            && self.global_words.contains(word)
            && let Some(slot) = self.global(word, place)?
        {
            return Ok(slot);
        }
        let is_outside = self.frame.function == self.file.outside();
        if !(is_outside || self.may_introduce) || word.contains(['\\', '.']) {
            return Err(problem(place, format!("`{word}` is not declared.")));
        }
        let was_outermost = core::mem::replace(&mut self.is_outermost, true);
        let slot = self.bind_unborn(word);
        self.is_outermost = was_outermost;
        Ok(slot)
    }

    /// Declares a global variable for the function that is judged.
    fn global(&mut self, word: &Word, place: Place) -> Read<Option<Slot>> {
        let (file, effects) = (self.file, self.effects);
        let declared = file.functions[file.outside()]
            .statements()
            .iter()
            .rev()
            .find_map(|each| match &each.action {
                Action::Declare(variables, values) if variables[0].word == *word => {
                    Some((variables[0].clone(), values.first()))
                }
                Action::Assign(targets, values) if targets.len() == values.len() => {
                    let position = targets
                        .iter()
                        .position(|target| target.as_name() == Some(word))?;
                    Some((Variable::new(word, each.place, None), values.get(position)))
                }
                _ => None,
            });
        let Some((variable, value)) = declared else {
            return Ok(None);
        };
        let is_python = file.dialect == Dialect::Python;
        let inner = if is_python { &UPDATING[1..] } else { UPDATING };
        let is_constant = effects[file.outside()].count(word, ANY_CHANGE) == 1
            && !self.is_changed_indirectly(word)
            && !effects[..file.outside()]
                .iter()
                .any(|each| each.ever(word, inner));
        if is_python && !is_constant {
            return Err(unsupported(place, "a global variable that changes"));
        }
        let is_main = &*file.functions[self.plan.function].word == "main"
            && file.dialect == Dialect::C
            && !effects[self.plan.function]
                .callees
                .contains(&self.plan.function);
        let start = self.out.len();
        let frame = self.enter(file.outside(), place)?;
        let was_outermost = core::mem::replace(&mut self.is_outermost, true);
        let zero = match variable.kind {
            Some(kind) if !kind.is_single() => Expr::leaf(Form::List, variable.place),
            _ => Expr::number(0, variable.place),
        };
        // Another declaration of it may give it a value.
        let is_alone = effects[file.outside()].count(word, &[Change::Declared]) == 1;
        let zero = Some(&zero).filter(|_| is_main && is_alone && !variable.is_external);
        match value.filter(|_| is_constant || is_main).or(zero) {
            Some(value) => self.declare_all(
                core::slice::from_ref(&variable),
                core::slice::from_ref(value),
                variable.place,
            )?,
            None => self.declare_input(&variable)?,
        }
        self.is_outermost = was_outermost;
        self.leave(frame);
        let mut statements = self.out.split_off(start);
        let slot = Slot::Global(self.globals.len() - 1);
        // A constant stands for its value, so that pure functions may use it too.
        if let [only] = &statements[..]
            && let StatementKind::Assign(_, term) = &only.kind
            && is_constant
            && term.free_variables().is_empty()
        {
            let binding = self.binding(slot);
            (binding.value.term, binding.standing) = (term.clone(), Standing::Constant);
        } else {
            self.prologue.append(&mut statements);
        }
        Ok(Some(slot))
    }

    pub(super) fn bind_unborn(&mut self, word: &Word) -> Slot {
        let mut value = Value::number(Term::zero());
        value.guess = Some((self.function().place.start, word.clone()));
        self.bind(word, value, Standing::Unborn)
    }

    /// Gives an unborn variable its type: the one learnt earlier, if there is one.
    pub(super) fn give_birth(&mut self, slot: Slot, kind: Type) {
        let Binding {
            word,
            value,
            standing,
        } = self.binding(slot).clone();
        if standing != Standing::Unborn {
            return;
        }
        let kind = value
            .guess
            .as_ref()
            .and_then(|guess| self.hints.get(guess))
            .copied()
            .unwrap_or(kind);
        let is_global = matches!(slot, Slot::Global(_));
        let name = self.new_name(&word, kind.sort(), is_global);
        if is_global {
            self.entries.push(name.clone());
        }
        self.voice.note_shape(&name, kind);
        let binding = self.binding(slot);
        (binding.value.term, binding.value.kind, binding.standing) =
            (Term::var(&name), kind, Standing::Variable);
    }

    /// Declares a variable, which has no value yet. One with no type gets the one learnt, or `usual`.
    pub(super) fn declare(&mut self, variable: &Variable, usual: Type) -> Slot {
        let guess = (self.function().place.start, variable.word.clone());
        let kind = variable
            .kind
            .or(self.hints.get(&guess).copied())
            .unwrap_or(usual);
        let name = self.new_name(&variable.word, kind.sort(), self.is_outermost);
        self.voice.note_shape(&name, kind);
        let mut value = Value::new(Term::var(&name), kind);
        value.guess = variable.kind.is_none().then_some(guess);
        self.bind(&variable.word, value, Standing::Variable)
    }

    /// Declares a variable that has any value of its type when the program starts.
    pub(super) fn declare_input(&mut self, variable: &Variable) -> Read<()> {
        let slot = self.declare(variable, Type::INT);
        let value = self.binding(slot).value.clone();
        self.entries.extend(value.term.as_var().cloned());
        if self.is_outermost {
            self.give_extent(slot, variable)?;
        }
        let value = self.binding(slot).value.clone();
        self.assume(self.range_of(&value), Role::Written, variable.place);
        Ok(())
    }

    pub(super) fn read(&mut self, word: &Word, place: Place) -> Read<Value> {
        let slot = self.slot(word, place)?;
        let is_unborn = self.binding(slot).standing == Standing::Unborn;
        self.give_birth(slot, Type::INT);
        let mut value = self.binding(slot).value.clone();
        if value.kind.shape == Shape::Other {
            return Err(unsupported(place, &format!("the type of `{word}`")));
        }
        self.check_assigned(slot, is_unborn, place)?;
        // A constant that names an array is a reference, and so sees it change.
        if (self.binding(slot).standing == Standing::Variable || value.is_shared)
            && let Some(before) = &self.earlier
        {
            let is_input = |name: &Name| self.entries.contains(name);
            let needs_entry = match slot {
                Slot::Local(_) => value.kind.is_reference() && self.callers.is_empty(),
                Slot::Global(_) => {
                    self.plan.function != self.file.outside()
                        && self.effects[self.plan.function].ever(word, UPDATING)
                }
            };
            if before.is_none() && needs_entry && !value.term.as_var().is_some_and(is_input) {
                let construct = format!("the old value of `{word}`, which is not an input");
                return Err(unsupported(place, &construct));
            }
            value.term = self.as_at(before.as_ref(), &value.term, true);
        }
        value.is_shared = value.kind.is_reference();
        Ok(value)
    }

    /// Notes a better type for a variable, and gives up this attempt so that the next can use it.
    pub(super) fn revise(&mut self, guess: Option<&Guess>, kind: Type) -> Read<()> {
        let Some(guess) = guess else {
            return Ok(());
        };
        if self
            .hints
            .get(guess)
            .is_some_and(|earlier| rank(*earlier) >= rank(kind))
        {
            return Ok(());
        }
        self.hints.insert(guess.clone(), kind);
        self.is_revised = true;
        Err(problem(Place::at(0), String::new()))
    }

    /// The variable for a word. One whose scope has ended lends its name again.
    fn new_name(&mut self, word: &Word, sort: Sort, is_global: bool) -> Name {
        let stem = word.trim_start_matches('\\');
        let name = Name::of(stem, sort);
        let is_live = self
            .bindings
            .iter()
            .chain(&self.globals)
            .any(|each| each.value.term.as_var() == Some(&name));
        let is_free = match self.names.get(stem) {
            Some(earlier) => *earlier == Some(sort) && !is_global && !is_live,
            None => {
                is_global
                    || !self.global_words.contains(stem)
                    || self.plan.function == self.file.outside()
            }
        };
        let is_inlined = !self.callers.is_empty() && !is_global;
        let name = if is_free && !is_inlined && (stem == &**word || !self.file.words.contains(stem))
        {
            self.names.insert(stem.into(), Some(sort));
            name
        } else {
            let name = self.unused(sort, &|count| {
                if count == 1 {
                    format!("{stem}'")
                } else {
                    format!("{stem}'{count}")
                }
            });
            if is_inlined {
                self.temporaries.insert(name.clone());
            }
            name
        };
        self.voice.spell(
            &name,
            if self.dialect == Dialect::Python {
                stem
            } else {
                word
            },
        );
        name
    }

    fn unused(&mut self, sort: Sort, candidate: &dyn Fn(usize) -> String) -> Name {
        let mut texts = (1..10).chain(self.names.len() + 10..).map(candidate);
        let text = texts
            .find(|text| !self.names.contains_key(&**text) && !self.file.words.contains(&**text));
        let name = Name::of(&text.unwrap_or_default(), sort);
        self.names.insert(name.as_str().into(), None);
        name
    }

    /// A new variable that no text can name, and that tables of states leave out.
    pub(super) fn temporary(&mut self, stem: &str, sort: Sort) -> Name {
        let stem = stem.split('.').next().unwrap_or(stem);
        let name = self.unused(sort, &|count| format!("{stem}.{count}"));
        self.temporaries.insert(name.clone());
        name
    }

    /// Keeps the term's present value in a new variable.
    pub(super) fn saved(&mut self, term: &Term, kind: Type, place: Place) -> Term {
        let name = self.temporary(
            term.as_var()
                .filter(|name| !is_choice(name))
                .map_or("value", Name::as_str),
            kind.sort(),
        );
        self.emit(StatementKind::Assign(name.clone(), term.clone()), place);
        Term::var(&name)
    }

    /// Any value of the type.
    pub(super) fn choice(&mut self, kind: Type, place: Place) -> Value {
        let name = self.temporary(CHOICE, kind.sort());
        let value = Value::new(Term::var(&name), kind);
        self.choose(&value, place);
        value
    }

    /// Gives a variable any value of its type.
    pub(super) fn choose(&mut self, variable: &Value, place: Place) {
        if let Some(name) = variable.term.as_var() {
            self.emit(StatementKind::Choose(name.clone()), place);
            self.assume(self.range_of(variable), Role::Written, place);
        }
    }

    /// A new variable that invariants may name, though the program does not.
    pub(super) fn ghost(&mut self, stem: &str, kind: Type, meaning: &str, place: Place) -> Name {
        let name = self.unused(kind.sort(), &|count| {
            if count == 1 {
                stem.into()
            } else {
                format!("{stem}{count}")
            }
        });
        self.remarks.push(Remark {
            warning: Some(format!(
                "`{name}` is not in your text, but invariants may use it: it {meaning}."
            )),
            is_note: true,
            ..Remark::new(place, &format!("`{name}` {meaning}"))
        });
        self.bind_constant(&name.as_str().into(), Value::new(Term::var(&name), kind));
        name
    }

    /// A name for a bound variable, which captures nothing that is in scope.
    pub(super) fn bound_name(&self, word: &str) -> Name {
        Name::of(word, Sort::Int).variant(|name| self.is_taken(name))
    }

    pub(super) fn index_name(&self) -> Name {
        let mut names = ["k", "j", "m", "p", "q"]
            .into_iter()
            .map(|word| Name::of(word, Sort::Int));
        let is_free =
            |name: &Name| !self.is_taken(name) && !self.file.words.contains(name.as_str());
        names.find(is_free).unwrap_or_else(|| self.bound_name("k'"))
    }

    fn is_taken(&self, name: &Name) -> bool {
        let mut bindings = self.bindings.iter().chain(&self.globals);
        self.names.contains_key(name.as_str())
            || self.global_words.contains(name.as_str())
            || bindings.any(|each| each.value.term.mentions(name))
    }

    /// Whether the term keeps its value through this part of the function, as its words show.
    pub(super) fn is_steady(&self, term: &Term, within: Place) -> bool {
        let scalars = term.replace(|part| {
            let is_fixed =
                self.dialect != Dialect::Python && *part.head() == crate::term::Head::Length;
            let array = part
                .args()
                .first()
                .and_then(Term::as_var)
                .filter(|_| is_fixed)?;
            (!self
                .own_effects()
                .changes(self.voice.spelling(array), within, REBINDING))
            .then(Term::zero)
        });
        scalars.free_variables().iter().all(|name| {
            name.as_old().is_some()
                || !name.sort().is_array()
                    && !self
                        .own_effects()
                        .changes(self.voice.spelling(name), within, ANY_CHANGE)
        })
    }

    /// The term as it was when the function was entered. Locals stay as they are.
    pub(super) fn old(&self, term: &Term, with_arrays: bool) -> Term {
        self.as_at(self.frame.before.as_ref(), term, with_arrays)
    }

    /// The term with the values from before a call, or else with those from the start.
    fn as_at(&self, before: Option<&Substitution>, term: &Term, with_arrays: bool) -> Term {
        let effects = &self.effects[self.plan.function];
        term.replace(|part| {
            let name = part
                .as_var()
                .filter(|name| with_arrays || !name.sort().is_array())?;
            if let Some(before) = before {
                return before.get(name).cloned();
            }
            let is_aliased = !self.plan.aliases.is_empty() && name.sort().is_array();
            let changes = is_aliased || effects.ever(self.voice.spelling(name), UPDATING);
            (self.entries.contains(name) && changes).then(|| Term::var(&name.old()))
        })
    }
}
