//! Lambda lifting: every equation becomes a closed definition with a name of its own.
//!
//! The variables that a function uses from around it become its first parameters, and each call
//! passes them. So a program variable in an equation has its value at the place of the call.

use super::{Built, Elaborator, Names, Slot};
use crate::prelude::*;
use crate::program::{Origin, Type};
use crate::syntax::built_in::FACTORIAL;
use crate::syntax::limits::NESTING;
use crate::syntax::problem::Place;
use crate::syntax::typing::Variable;
use crate::term::{Definition, Definitions, Name, Sort, Term};

type Lifted = (Definitions, Map<Name, Origin>);

impl Elaborator<'_> {
    pub(super) fn lift(&mut self) -> Built<Lifted> {
        self.find_captures()?;
        let mut order: Vec<u32> = self.typing.functions.keys().copied().collect();
        order.arrange_by(|id| !self.typing.functions[id].is_outermost);

        // An equation repeated in several assertions is one function, or a proof would first have
        // to show the copies equal. Suppose that all of one name are, until they prove different.
        let mut first_of_name = Map::new();
        let mut originals: Map<u32, u32> = Map::new();
        for &id in &order {
            let name = &self.typing.functions[&id].equation.function.name;
            originals.insert(id, *first_of_name.entry(name).or_insert(id));
        }
        loop {
            self.spend(4 * self.typing.variables.len() as u64, Place::default())?;
            self.name_functions(&order, &originals);
            let mut lifted = Map::new();
            for &id in &order {
                lifted.insert(id, self.definition(id)?);
            }
            let mut settled = true;
            for (id, original) in originals.iter_mut() {
                if id != original && !is_copy(&lifted[id], &lifted[original]) {
                    (*original, settled) = (*id, false);
                }
            }
            if settled {
                order.retain(|id| originals[id] == *id);
                return Ok(self.collect(order.iter().filter_map(|id| lifted.remove(id))));
            }
        }
    }

    /// A function captures what it uses from outside its equation, and what its callees capture.
    fn find_captures(&mut self) -> Built<()> {
        let functions = &self.typing.functions;
        let callers = self.typing.callers();
        self.captures = functions.keys().map(|id| (*id, Set::new())).collect();
        let mut pending: Vec<(u32, &Variable)> = functions
            .iter()
            .flat_map(|(id, function)| function.uses.iter().map(|variable| (*id, variable)))
            .collect();
        while let Some((id, variable)) = pending.pop() {
            let equation = functions[&id].equation;
            let place = equation.function.place;
            let is_own = matches!(variable, Variable::Declared(_, offset)
                if place.to(equation.body.place).contains(*offset));
            let captured = self.captures.entry(id).or_default();
            if is_own || !captured.insert(variable.clone()) {
                continue;
            }
            if captured.len() + equation.parameters.len() > NESTING {
                let message =
                    format!("This function uses too many variables: the limit is {NESTING}.");
                return Err(self.problems.error(place, message));
            }
            let callers = callers.get(&id).map_or(&[][..], Vec::as_slice);
            self.spend(4 + callers.len() as u64, place)?;
            pending.extend(callers.iter().map(|caller| (*caller, variable)));
        }
        Ok(())
    }

    /// Free variables keep their names, and functions give way to them.
    fn name_functions(&mut self, order: &[u32], originals: &Map<u32, u32>) {
        let typing = self.typing;
        self.names = Names::default();
        for variable in typing.variables.keys() {
            if let Variable::Free(name) = variable {
                self.names.reserve(name);
            }
        }
        if let Some(program) = typing.program {
            let given = program.definitions.iter().map(|each| each.name.clone());
            given
                .chain(program.names())
                .for_each(|name| self.names.reserve(&name));
        }
        // A length is printed with this word, however it was written.
        if typing
            .variables
            .values()
            .any(|settled| settled.1.is_array())
        {
            self.names.reserve(&"len".into());
        }
        for id in order {
            let name = match originals[id] {
                original if original != *id => self.functions[&original].clone(),
                _ => self
                    .names
                    .claim(&typing.functions[id].equation.function.name),
            };
            self.functions
                .insert(*id, name.with_sort(typing.functions[id].result));
        }
        for built_in in typing.built_ins.keys() {
            let sort = built_in.result(typing.numbers);
            let mut name = self.names.claim(&Name::of(built_in.name, sort));
            // A variable called `fact` is common beside `n!`, and a prime would read as a slip.
            if *built_in == FACTORIAL && name.as_str() != built_in.name {
                name = self.names.claim(&Name::of("factorial", sort));
            }
            self.built_ins.insert(*built_in, name);
        }
    }

    fn definition(&mut self, id: u32) -> Built<(Definition, Origin)> {
        let function = &self.typing.functions[&id];
        let equation = function.equation;
        let captured: Vec<Variable> = self.captures[&id].iter().cloned().collect();
        let own = equation.parameters.iter().map(Variable::declared);
        // A parameter must not hide a function that the body calls.
        let mut names = Names::default();
        let called = function.calls.iter().map(|callee| &self.functions[callee]);
        (called.chain(self.built_ins.values())).for_each(|name| names.reserve(name));
        let mut parameters = Vec::new();
        for variable in captured.iter().cloned().chain(own) {
            let name = names.claim(&self.sorted(&variable));
            self.slots.insert(variable, Slot::Named(name.clone()));
            parameters.push(name);
        }
        self.spend(8 + 4 * parameters.len() as u64, equation.function.place)?;
        let body = self.term(&equation.body)?;
        self.slots.clear();
        let definition = Definition {
            name: self.functions[&id].clone(),
            parameters,
            body,
            is_predicate: function.result == Sort::Bool,
        };
        let mut kind = function.kind.clone();
        for variable in captured.iter().rev() {
            let settled = self.typing.variables.get(variable);
            let parameter = settled.map_or(Type::Nat, |settled| settled.0.clone());
            self.spend(size(&parameter), equation.function.place)?;
            kind = Type::Function(Box::new(parameter), Box::new(kind));
        }
        self.spend(size(&kind), equation.function.place)?;
        let origin = Origin {
            span: self.positions.span(equation.function.place),
            captured: if function.is_outermost {
                captured.len()
            } else {
                0
            },
            kind,
        };
        Ok((definition, origin))
    }

    /// Those of the surrounding program, then the text's own, then the built-in ones that it uses.
    fn collect(&self, own: impl Iterator<Item = (Definition, Origin)>) -> Lifted {
        let (mut definitions, mut origins): Lifted = match self.typing.program {
            Some(program) => (program.definitions.clone(), program.origins.clone()),
            None => Default::default(),
        };
        let built_ins = self
            .typing
            .built_ins
            .iter()
            .filter_map(|(built_in, place)| {
                let origin = Origin {
                    span: self.positions.span(*place),
                    captured: 0,
                    kind: built_in.kind(),
                };
                let name = self.built_ins[built_in].as_str();
                Some((built_in.definition(name, self.typing.numbers)?, origin))
            });
        for (definition, origin) in own.chain(built_ins) {
            origins.insert(definition.name.clone(), origin);
            definitions.insert(definition);
        }
        (definitions, origins)
    }
}

fn is_copy((copy, origin): &(Definition, Origin), original: &(Definition, Origin)) -> bool {
    let parameters: Vec<Term> = original.0.parameters.iter().map(Term::var).collect();
    origin.kind == original.1.kind
        && copy.name == original.0.name
        && (copy.parameters.iter().map(Name::sort)).eq(parameters.iter().map(Term::sort))
        && copy.unfold(&parameters) == original.0.body
}

fn size(kind: &Type) -> u64 {
    match kind {
        Type::Function(parameter, result) => 1 + size(parameter) + size(result),
        Type::Nat | Type::Bool => 1,
    }
}
