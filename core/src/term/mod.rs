//! Expressions and assertions: the paper's functional language.
//!
//! A term is a head with arguments, the paper's φ(E₁, …, Eₙ). Free variables have names and bound
//! ones have de Bruijn indices, so substitution cannot capture. There is no `WHERE` term: the
//! reader lifts every local definition into [`Definitions`].

mod application;
mod build;
mod definitions;
mod name;
mod op;
mod sort;
mod substitution;
mod traversal;

pub(crate) use definitions::{Definition, Definitions};
pub(crate) use name::{Hint, Name};
pub(crate) use op::{Aggregate, Op};
pub(crate) use sort::{Numbers, Sort};
pub(crate) use substitution::Substitution;

use crate::prelude::*;
use core::cmp::Ordering;

/// A term up to this size is cheaper to walk again than to remember.
const SMALL: u64 = 32;

/// A natural number of any size.
pub(crate) type Natural = dashu_int::UBig;

/// An integer of any size.
pub(crate) type Integer = dashu_int::IBig;

/// The way from the root of a term to a subterm, as argument positions.
pub(crate) type Path = Vec<u32>;

/// An immutable term. Copies share their structure, so a term's size may far exceed its memory.
#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

struct Node {
    head: Head,
    args: Vec<Term>,
    hash: u64,
    size: u64,
    depth: u32,
    /// One more than the largest index that points past this term's own binders.
    loose: u32,
    sort: Sort,
    is_over_naturals: bool,
    has_arrays: bool,
    is_direct: bool,
}

/// Takes a deep term apart without recursion, which could overflow wasm's small stack.
impl Drop for Node {
    fn drop(&mut self) {
        if u64::from(self.depth) <= SMALL {
            return;
        }
        let mut pending = core::mem::take(&mut self.args);
        while let Some(term) = pending.pop() {
            if let Some(mut node) = Rc::into_inner(term.0) {
                pending.append(&mut node.args);
            }
        }
    }
}

/// What stands at the root of a term. The comments give the arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Head {
    /// A numeral; `Zero` is 0. A negative number is the difference from 0.
    Num(Natural),
    Bool(bool),
    /// A free variable.
    Var(Name),
    /// A bound variable; 0 belongs to the nearest binder.
    Bound(u32),
    /// `[predecessor]`
    Succ,
    /// `[operand]`
    Not,
    /// `[left, right]`
    Op(Op),
    /// A defined function with exactly as many arguments as it has parameters.
    Call(Name),
    /// `[function, argument]`
    Apply,
    /// `[body]`, which is under the binder.
    Lambda(Hint),
    /// `[condition, then, else]`; also a `CASE` on a truth value.
    If,
    /// `[scrutinee, zero branch, successor branch]`; the last is under the binder. A negative
    /// scrutinee takes the zero branch.
    Case(Hint),
    /// `[body]`, which is under a binder that ranges over the numbers of its sort.
    All(Hint),
    /// `[body]`, which is under a binder that ranges over the numbers of its sort.
    Exists(Hint),
    /// `[array, index]`
    Select,
    /// `[array, index, value]`: an array of the same length, which differs at most at the index.
    Store,
    /// `[array]`
    Length,
    /// `[length, body]`: the array whose entry at each index is the body, which is under the
    /// binder. A negative length counts as 0. Literals, slices and concatenations are tables.
    Table(Hint),
    /// `[low, high, body]`: the body, which is under the binder, combined over `low <= k < high`.
    Fold(Aggregate, Hint),
    /// `[array, array]`: within their ranges they hold each value equally often.
    Permutation,
}

impl Head {
    /// The variable that this head binds in its argument at `position`, if any.
    pub fn binder(&self, position: usize) -> Option<&Name> {
        match self {
            Head::Lambda(hint) | Head::All(hint) | Head::Exists(hint) => Some(&hint.0),
            Head::Case(hint) | Head::Fold(_, hint) => (position == 2).then_some(&hint.0),
            Head::Table(hint) => (position == 1).then_some(&hint.0),
            Head::Num(_) | Head::Bool(_) | Head::Var(_) | Head::Bound(_) => None,
            Head::Succ | Head::Not | Head::Op(_) | Head::Call(_) | Head::Apply | Head::If => None,
            Head::Select | Head::Store | Head::Length | Head::Permutation => None,
        }
    }

    fn hash(&self) -> u64 {
        let of_name = |seed, name: &Name| name.as_str().bytes().map(u64::from).fold(seed, mix);
        match self {
            // The size of a machine word must not show, or wasm would order terms differently.
            Head::Num(value) => mix(1, u64::try_from(value).unwrap_or(u64::MAX)),
            Head::Bool(value) => mix(2, u64::from(*value)),
            Head::Var(name) => of_name(3, name),
            Head::Bound(index) => mix(4, u64::from(*index)),
            Head::Op(op) => mix(5, op.code()),
            Head::Call(name) => of_name(6, name),
            Head::Succ => 7,
            Head::Not => 8,
            Head::Apply => 9,
            Head::Lambda(_) => 10,
            Head::If => 11,
            Head::Case(_) => 12,
            Head::All(_) => 13,
            Head::Exists(_) => 14,
            Head::Select => 15,
            Head::Store => 16,
            Head::Length => 17,
            Head::Table(_) => 18,
            Head::Permutation => 19,
            Head::Fold(Aggregate::Sum, _) => 20,
            Head::Fold(Aggregate::Product, _) => 21,
            Head::Fold(Aggregate::Max, _) => 22,
            Head::Fold(Aggregate::Min, _) => 23,
        }
    }
}

fn mix(hash: u64, value: u64) -> u64 {
    let product = (hash.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

impl Term {
    pub fn new(head: Head, args: Vec<Term>) -> Term {
        let mut hash = head.hash();
        let (mut size, mut depth) = (1u64, 1);
        let mut loose = if let Head::Bound(index) = head {
            index + 1
        } else {
            0
        };
        let mut is_over_naturals = sort::is_over_naturals(&head);
        let mut is_direct = !matches!(head, Head::Call(_) | Head::Apply | Head::Case(_));
        for (position, arg) in args.iter().enumerate() {
            is_over_naturals &= arg.0.is_over_naturals;
            is_direct &= arg.0.is_direct;
            hash = mix(hash, arg.0.hash);
            size = size.saturating_add(arg.size());
            depth = depth.max(arg.depth() + 1);
            let binders = u32::from(head.binder(position).is_some());
            loose = loose.max(arg.0.loose.saturating_sub(binders));
        }
        let sort = sort::sort_of(&head, &args);
        Term(Rc::new(Node {
            sort,
            has_arrays: sort.is_array()
                || matches!(head, Head::Fold(..))
                || args.iter().any(Term::has_arrays),
            is_over_naturals,
            is_direct,
            head,
            args,
            hash,
            size,
            depth,
            loose,
        }))
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    /// Head and arguments together, for matching with slice patterns.
    pub fn view(&self) -> (&Head, &[Term]) {
        (self.head(), self.args())
    }

    /// The number of nodes when written out, shared parts counted each time.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// Whether some bound variable in this subterm belongs to a binder outside it.
    pub fn has_loose_variables(&self) -> bool {
        self.0.loose > 0
    }

    /// Whether it can be evaluated without calling a function or taking a number apart.
    pub fn is_direct(&self) -> bool {
        self.0.is_direct
    }

    pub fn as_var(&self) -> Option<&Name> {
        match self.head() {
            Head::Var(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_num(&self) -> Option<&Natural> {
        match self.head() {
            Head::Num(value) => Some(value),
            _ => None,
        }
    }

    /// The value of a numeral, or of a negated one.
    pub fn as_integer(&self) -> Option<Integer> {
        match self.as_negation() {
            Some(operand) => Some(-Integer::from(operand.as_num()?.clone())),
            None => Some(self.as_num()?.clone().into()),
        }
    }

    /// The `x` of `-x`.
    pub fn as_negation(&self) -> Option<&Term> {
        match self.as_binary()? {
            (Op::Sub, zero, operand) if zero.as_num().is_some_and(Natural::is_zero) => {
                Some(operand)
            }
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.head() {
            Head::Bool(value) => Some(*value),
            _ => None,
        }
    }

    pub fn as_binary(&self) -> Option<(Op, &Term, &Term)> {
        match self.view() {
            (Head::Op(op), [left, right]) => Some((*op, left, right)),
            _ => None,
        }
    }

    /// The operands of a chain of `op`, left to right, however it is bracketed.
    pub fn operands(&self, op: Op) -> Vec<Term> {
        let (mut operands, mut pending, mut next) = (Vec::new(), Vec::new(), Some(self));
        while let Some(term) = next {
            next = match term.as_binary() {
                Some((found, left, right)) if found == op => {
                    pending.push(right);
                    Some(left)
                }
                _ => {
                    operands.push(term.clone());
                    pending.pop()
                }
            };
        }
        operands
    }

    /// The conjuncts, without any that are plainly `True`.
    pub fn conjuncts(&self) -> Vec<Term> {
        let mut conjuncts = self.operands(Op::And);
        conjuncts.retain(|conjunct| conjunct.as_bool() != Some(true));
        conjuncts
    }

    /// The same head over new arguments. Keeps the sharing where nothing changes.
    pub fn map_args(&self, change: impl FnMut(&Term) -> Term) -> Term {
        self.with_args(self.args().iter().map(change).collect())
    }

    pub fn with_args(&self, args: Vec<Term>) -> Term {
        let unchanged = args
            .iter()
            .zip(self.args())
            .all(|(new, old)| Rc::ptr_eq(&new.0, &old.0));
        if unchanged {
            self.clone()
        } else {
            Term::new(self.head().clone(), args)
        }
    }

    /// Whether a traversal should note this subterm, so that sharing cannot make it exponential.
    fn is_worth_remembering(&self) -> bool {
        self.size() > SMALL && Rc::strong_count(&self.0) > 1
    }

    fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Compares structure, skipping large pairs that are already known to be equal.
    fn compare(&self, other: &Term, equal: &mut Set<(usize, usize)>) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let order = (self.size().cmp(&other.size()))
            .then(self.0.hash.cmp(&other.0.hash))
            .then_with(|| self.head().cmp(other.head()))
            .then(self.args().len().cmp(&other.args().len()));
        if order.is_ne()
            || (self.size() > SMALL && !equal.insert((self.address(), other.address())))
        {
            return order;
        }
        (self.args().iter().zip(other.args()))
            .map(|(left, right)| left.compare(right, equal))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }
}

/// Smaller terms come first; beyond that the order is arbitrary but the same on every platform.
impl Ord for Term {
    fn cmp(&self, other: &Term) -> Ordering {
        (self.size().cmp(&other.size()))
            .then(self.0.hash.cmp(&other.0.hash))
            .then_with(|| self.compare(other, &mut Set::new()))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.0.hash == other.0.hash && (Rc::ptr_eq(&self.0, &other.0) || self.cmp(other).is_eq())
    }
}

impl Eq for Term {}

impl core::fmt::Debug for Term {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self.view() {
            (Head::Var(name), _) => write!(f, "{name}"),
            (Head::Num(value), _) => write!(f, "{value}"),
            (Head::Op(op), args) => write!(f, "{op:?}{args:?}"),
            (head, args) => write!(f, "{head:?}{args:?}"),
        }
    }
}
