//! Types with unknown parts, and making two of them equal.

use crate::budget::Budget;
use crate::prelude::*;
use crate::program::Type;
use crate::syntax::limits::{NESTING, WORK};
use crate::term::{Numbers, Sort};

/// A type, by its place in [`Types`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ty(usize);

pub(super) const NAT: Ty = Ty(0);
pub(super) const BOOL: Ty = Ty(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Unknown,
    Nat,
    Bool,
    Array(Ty),
    Function(Ty, Ty),
}

#[derive(Clone, Copy)]
pub(super) enum Clash {
    Different,
    /// A type would have to contain itself.
    Circular,
    TooLarge,
}

pub(super) struct Types {
    shapes: Vec<Shape>,
    /// Each type, or another that it has been found to equal.
    parents: Vec<Ty>,
    budget: Budget<'static>,
}

impl Types {
    pub fn new() -> Self {
        Types {
            shapes: vec![Shape::Nat, Shape::Bool],
            parents: vec![NAT, BOOL],
            budget: Budget::new(WORK),
        }
    }

    pub fn unknown(&mut self) -> Ty {
        self.add(Shape::Unknown)
    }

    pub fn function(&mut self, parameter: Ty, result: Ty) -> Ty {
        self.add(Shape::Function(parameter, result))
    }

    pub fn array(&mut self, entry: Ty) -> Ty {
        self.add(Shape::Array(entry))
    }

    /// The type of a name of this sort. A function's sort does not tell it.
    pub fn of_sort(&mut self, sort: Sort) -> Option<Ty> {
        match sort {
            Sort::Nat | Sort::Int => Some(NAT),
            Sort::Bool => Some(BOOL),
            Sort::Array(_) => {
                let entry = self.of_sort(sort.entry()?)?;
                Some(self.array(entry))
            }
            Sort::Function => None,
        }
    }

    /// What is still unknown could be anything, and is taken to be a number.
    pub fn sort(&mut self, ty: Ty, numbers: Numbers) -> Sort {
        match self.shape(ty) {
            Shape::Unknown | Shape::Nat => numbers.sort(),
            Shape::Bool => Sort::Bool,
            Shape::Array(entry) if self.shape(entry) == Shape::Bool => Sort::Bool.array(),
            Shape::Array(_) => numbers.sort().array(),
            Shape::Function(..) => Sort::Function,
        }
    }

    pub fn known(&mut self, kind: &Type) -> Ty {
        match kind {
            Type::Nat => NAT,
            Type::Bool => BOOL,
            Type::Function(parameter, result) => {
                let (parameter, result) = (self.known(parameter), self.known(result));
                self.function(parameter, result)
            }
        }
    }

    pub fn shape(&mut self, ty: Ty) -> Shape {
        let root = self.root(ty);
        self.shapes[root.0]
    }

    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.spend()?;
            let (left, right) = (self.root(left), self.root(right));
            match (self.shapes[left.0], self.shapes[right.0]) {
                _ if left == right => {}
                (Shape::Unknown, _) => self.bind(left, right)?,
                (_, Shape::Unknown) => self.bind(right, left)?,
                (Shape::Function(a, b), Shape::Function(c, d)) => pending.extend([(b, d), (a, c)]),
                (Shape::Array(a), Shape::Array(b)) => pending.push((a, b)),
                _ => return Err(Clash::Different),
            }
        }
        Ok(())
    }

    /// The type in full. What is still unknown could be anything, and is taken to be `Nat`.
    pub fn settle(&mut self, ty: Ty) -> Result<Type, Clash> {
        self.settle_within(ty, 2 * NESTING)
    }

    fn settle_within(&mut self, ty: Ty, depth: usize) -> Result<Type, Clash> {
        self.spend()?;
        Ok(match self.shape(ty) {
            Shape::Unknown | Shape::Nat => Type::Nat,
            Shape::Bool => Type::Bool,
            // Only its sort tells an array from a function of its index.
            Shape::Array(entry) => {
                let is_truth = self.shape(entry) == Shape::Bool;
                let entry = if is_truth { Type::Bool } else { Type::Nat };
                Type::Function(Box::new(Type::Nat), Box::new(entry))
            }
            Shape::Function(parameter, result) => {
                let depth = depth.checked_sub(1).ok_or(Clash::TooLarge)?;
                Type::Function(
                    Box::new(self.settle_within(parameter, depth)?),
                    Box::new(self.settle_within(result, depth)?),
                )
            }
        })
    }

    fn bind(&mut self, unknown: Ty, value: Ty) -> Result<(), Clash> {
        let mut parts = vec![value];
        while let Some(part) = parts.pop() {
            self.spend()?;
            if self.root(part) == unknown {
                return Err(Clash::Circular);
            }
            match self.shape(part) {
                Shape::Function(parameter, result) => parts.extend([parameter, result]),
                Shape::Array(entry) => parts.push(entry),
                Shape::Unknown | Shape::Nat | Shape::Bool => {}
            }
        }
        self.parents[unknown.0] = value;
        Ok(())
    }

    fn add(&mut self, shape: Shape) -> Ty {
        let ty = Ty(self.shapes.len());
        self.shapes.push(shape);
        self.parents.push(ty);
        ty
    }

    fn root(&mut self, mut ty: Ty) -> Ty {
        while self.parents[ty.0] != ty {
            // Halving the path keeps later searches short.
            self.parents[ty.0] = self.parents[self.parents[ty.0].0];
            ty = self.parents[ty.0];
        }
        ty
    }

    fn spend(&self) -> Result<(), Clash> {
        self.budget.spend(1).map_err(|_| Clash::TooLarge)
    }
}
