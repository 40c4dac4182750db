//! Expressions to terms. What they check and change is emitted as statements, in order.

use super::super::scan::is_among;
use super::super::tree::*;
use super::Lowering;
use super::checks::are_passive;
use super::fractions::is_fraction;
use super::value::*;
use crate::prelude::*;
use crate::program::{Statement, StatementKind};
use crate::syntax::{Place, limits};
use crate::term::{Op, Term};

const UNREAD: &str = "None null NULL this math.inf";

/// Whether a library gives the word its value.
pub(super) fn is_constant(word: &str) -> bool {
    constant(word).is_some() || is_among(word, UNREAD)
}

fn constant(word: &str) -> Option<i64> {
    Some(match word {
        "INT_MAX" | "Integer.MAX_VALUE" => i32::MAX.into(),
        "INT_MIN" | "Integer.MIN_VALUE" => i32::MIN.into(),
        "UINT_MAX" => u32::MAX.into(),
        "LONG_MAX" | "LLONG_MAX" | "Long.MAX_VALUE" | "sys.maxsize" => i64::MAX,
        "EXIT_SUCCESS" => 0,
        "EXIT_FAILURE" => 1,
        _ => return None,
    })
}

impl Lowering<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Read<Value> {
        self.descend(expr.place)?;
        let value = match &expr.form {
            Form::Name(word) => self.named(word, expr.place),
            Form::Not | Form::Chain(_) => self.logical(expr).map(Value::truth),
            Form::Op(op) if op.is_connective() => self.connective(*op, expr),
            Form::Op(op) => self.binary(*op, expr),
            Form::If => self.conditional(expr),
            Form::Call(_) => self.single_call(expr),
            Form::Index => self.entry(expr),
            Form::Slice => self.slice(expr),
            Form::List => self.list(expr),
            Form::New(kind) => self.allocation(*kind, expr),
            Form::Binder(quantity, variables) => self.binder(*quantity, variables, expr),
            Form::Assign(op) => self.update(*op, expr, false),
            _ => self.other_value(expr),
        }?;
        self.depth -= 1;
        if value.term.size() > limits::WORK || value.term.depth() as usize > 2 * limits::NESTING {
            self.spend(limits::WORK, expr.place)?;
        }
        Ok(value)
    }

    #[inline(never)]
    fn other_value(&mut self, expr: &Expr) -> Read<Value> {
        let place = expr.place;
        match (&expr.form, &expr.parts[..]) {
            (Form::Number(value), _) => Ok(Value::number(Term::num(value.clone()))),
            (Form::Truth(value), _) => Ok(Value::truth(Term::truth(*value))),
            (Form::Any, _) => Ok(self.choice(Type::INT, place)),
            (Form::Negate, [operand]) => {
                let operand = self.value(operand)?;
                self.arithmetic(Op::Sub, Value::number(Term::zero()), operand, place)
            }
            (Form::Cast(kind), [operand]) => {
                let value = self.value(operand)?;
                if kind.shape == Shape::Other {
                    return Err(unsupported(place, "a cast to this type"));
                }
                self.converted(value, *kind, place)
            }
            (
                Form::Postfix,
                [
                    update @ Expr {
                        form: Form::Assign(op),
                        ..
                    },
                ],
            ) => self.update(*op, update, true),
            (Form::Let(word), [value, body]) => {
                let is_used = body.contains(&|part| part.as_name() == Some(word));
                let value = self.trusting(is_used, value)?;
                self.bind_constant(word, value);
                let body = self.value(body)?;
                self.bindings.pop();
                Ok(body)
            }
            (Form::Tuple, [before @ .., last])
                if self.dialect.is_like_c() && self.manner == Manner::Code =>
            {
                before.iter().try_for_each(|part| self.evaluate(part))?;
                self.value(last)
            }
            (Form::Each, _) => Err(unsupported(
                place,
                "a generator that is not used up at once",
            )),
            (Form::Tuple, _) => Err(unsupported(place, "tuples")),
            (Form::Unsupported(construct), _) => Err(unsupported(place, construct)),
            _ => Err(problem(place, "Expected an expression here.".into())),
        }
    }

    /// The value of an expression. Unless `is_trusting`, calls in it promise nothing.
    pub(super) fn trusting(&mut self, is_trusting: bool, expr: &Expr) -> Read<Value> {
        let before = self.is_trusting;
        self.is_trusting &= is_trusting;
        let value = self.value(expr);
        self.is_trusting = before;
        value
    }

    #[inline(never)]
    fn named(&mut self, word: &Word, place: Place) -> Read<Value> {
        let is_known = self.find(word).is_some() || self.global_words.contains(word);
        match constant(word) {
            _ if is_known => self.read(word, place),
            Some(value) => Ok(Value::number(Term::integer(value))),
            None if is_among(word, UNREAD) => Err(unsupported(place, &format!("`{word}` here"))),
            None => self.read(word, place),
        }
    }

    /// The values of expressions, from left to right.
    pub(super) fn values(&mut self, exprs: &[Expr]) -> Read<Vec<Value>> {
        let mut values = Vec::new();
        exprs
            .iter()
            .try_for_each(|expr| self.append(&mut values, expr))?;
        Ok(values)
    }

    /// Evaluates one more expression, and keeps the earlier values from what that changes.
    pub(super) fn append(&mut self, earlier: &mut Vec<Value>, expr: &Expr) -> Read<()> {
        let start = self.out.len();
        let value = self.value(expr)?;
        self.protect(earlier, start, expr.place);
        earlier.push(value);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn protect(&mut self, earlier: &mut [Value], start: usize, place: Place) {
        let mut effects = self.out.split_off(start);
        let changed: Vec<_> = effects.iter().flat_map(Statement::assigned).collect();
        for value in earlier
            .iter_mut()
            .filter(|value| !value.is_shared && value.term.mentions_any(&changed))
        {
            value.term = self.saved(&self.whole(value), value.kind, place);
            value.range = None;
            if self.dialect == Dialect::C {
                self.remark(place, "operands evaluated from left to right".into());
            }
        }
        self.out.append(&mut effects);
    }

    pub(super) fn whole(&self, value: &Value) -> Term {
        match value.range {
            Some(_) => value.whole(&self.index_name()),
            None => value.term.clone(),
        }
    }

    pub(super) fn number(&mut self, expr: &Expr) -> Read<Term> {
        let value = self.value(expr)?;
        self.as_number(&value, expr.place)
    }

    pub(super) fn as_number(&self, value: &Value, place: Place) -> Read<Term> {
        match value.kind {
            Type {
                shape: Shape::Pointer,
                ..
            } => Err(unsupported(place, "a pointer that is used as a number")),
            kind if !kind.is_single() => Err(problem(
                place,
                "Expected a number here, not an array.".into(),
            )),
            Type::BOOL if self.dialect == Dialect::Dafny => Err(problem(
                place,
                "Expected a number here, not a truth value.".into(),
            )),
            Type::BOOL => Ok(indicator(&value.term)),
            _ => Ok(value.term.clone()),
        }
    }

    pub(super) fn as_truth(&mut self, value: &Value, place: Place) -> Read<Term> {
        match (value.kind, self.dialect) {
            (Type::BOOL, _) => Ok(value.term.clone()),
            (_, Dialect::Dafny) => {
                self.revise(value.guess.as_ref(), Type::BOOL)?;
                Err(problem(place, "Expected a truth value here.".into()))
            }
            (kind, Dialect::Python) if !kind.is_single() => {
                Ok(compare(Op::Gt, &value.length(), &Term::zero()))
            }
            _ => Ok(nonzero(&self.as_number(value, place)?)),
        }
    }

    /// Whether the expression counts as true.
    pub(super) fn condition(&mut self, expr: &Expr) -> Read<Term> {
        self.descend(expr.place)?;
        let term = match &expr.form {
            Form::Not | Form::Chain(_) => self.logical(expr),
            Form::Op(op) if op.is_connective() => self.logical(expr),
            _ if self.is_free_choice(expr) => Ok(self.choice(Type::BOOL, expr.place).term),
            _ if self.manner == Manner::Informal => self.loose_condition(expr),
            _ => self
                .value(expr)
                .and_then(|value| self.as_truth(&value, expr.place)),
        }?;
        self.depth -= 1;
        Ok(term)
    }

    #[inline(never)]
    fn logical(&mut self, expr: &Expr) -> Read<Term> {
        let op = match &expr.form {
            Form::Chain(ops) => return self.chain(ops, expr),
            Form::Op(op) => *op,
            _ => return Ok(self.condition(&expr.parts[0])?.negated()),
        };
        let left = self.condition(&expr.parts[0])?;
        self.after_left(op, &left, expr)
    }

    #[inline(never)]
    fn after_left(&mut self, op: Op, left: &Term, expr: &Expr) -> Read<Term> {
        let guard = match op {
            Op::Or => left.negated(),
            Op::Iff => Term::truth(true),
            _ => left.clone(),
        };
        let (right, effects) = self.under(&guard, &mut |this| {
            this.condition(&expr.parts[1]).map(Value::truth)
        })?;
        if are_passive(&effects, true) {
            self.emit_guarded(&guard, effects);
            return Ok(connect(op, left, &right.term));
        }
        if op == Op::Iff {
            return Err(unsupported(expr.place, "side effects in an equivalence"));
        }
        let settled = Value::truth(Term::truth(op != Op::And));
        Ok(self
            .branches(
                &guard,
                [(right, effects), (settled, Vec::new())],
                expr.place,
            )?
            .term)
    }

    /// Python's `and` and `or` give one of their operands.
    #[inline(never)]
    fn connective(&mut self, op: Op, expr: &Expr) -> Read<Value> {
        if self.dialect != Dialect::Python || !matches!(op, Op::And | Op::Or) {
            return self.logical(expr).map(Value::truth);
        }
        let left = self.value(&expr.parts[0])?;
        let truth = self.as_truth(&left, expr.place)?;
        let guard = if op == Op::And {
            truth
        } else {
            truth.negated()
        };
        let (right, effects) = self.under(&guard, &mut |this| this.value(&expr.parts[1]))?;
        if left.kind == Type::BOOL && right.kind == Type::BOOL && are_passive(&effects, true) {
            self.emit_guarded(&guard, effects);
            return Ok(Value::truth(connect(op, &left.term, &right.term)));
        }
        self.branches(&guard, [(right, effects), (left, Vec::new())], expr.place)
    }

    #[inline(never)]
    fn conditional(&mut self, expr: &Expr) -> Read<Value> {
        let condition = self.condition(&expr.parts[0])?;
        let then = self.under(&condition, &mut |this| this.value(&expr.parts[1]))?;
        let otherwise = self.under(&condition.negated(), &mut |this| this.value(&expr.parts[2]))?;
        self.branches(&condition, [then, otherwise], expr.place)
    }

    /// One of two values, each with the statements that it takes.
    #[inline(never)]
    fn branches(
        &mut self,
        condition: &Term,
        sides: [(Value, Vec<Statement>); 2],
        place: Place,
    ) -> Read<Value> {
        let [first, second] = [sides[0].0.kind, sides[1].0.kind];
        let mut kind = if first.is_single() { second } else { first };
        if first.scalar != second.scalar {
            let is_unsigned = [first, second]
                .iter()
                .any(|kind| kind.scalar == Scalar::Unsigned);
            let has_truths = !kind.is_single()
                && [first, second]
                    .iter()
                    .any(|kind| kind.scalar == Scalar::Bool);
            kind.scalar = match (is_unsigned, has_truths && self.dialect == Dialect::Dafny) {
                (true, _) => Scalar::Unsigned,
                (_, true) => Scalar::Bool,
                _ => Scalar::Int,
            };
        }
        let is_shared = sides.iter().any(|side| side.0.is_shared);
        let guards = [condition.clone(), condition.negated()];
        let mut lowered = Vec::new();
        for ((value, mut effects), guard) in sides.into_iter().zip(&guards) {
            let (value, mut checks) = self.under(guard, &mut |this| {
                this.converted(value.clone(), kind, place)
            })?;
            effects.append(&mut checks);
            lowered.push((self.whole(&value), effects));
        }
        let term = if lowered
            .iter()
            .all(|(_, effects)| are_passive(effects, true))
        {
            let term = either(condition, &lowered[0].0, &lowered[1].0);
            lowered
                .into_iter()
                .zip(&guards)
                .for_each(|((_, effects), guard)| self.emit_guarded(guard, effects));
            term
        } else {
            let name = self.temporary("value", kind.sort());
            for (term, effects) in &mut lowered {
                effects
                    .push(self.statement(StatementKind::Assign(name.clone(), term.clone()), place));
            }
            let otherwise = core::mem::take(&mut lowered[1].1);
            self.emit_if(condition, lowered.swap_remove(0).1, otherwise, place);
            Term::var(&name)
        };
        Ok(Value {
            is_shared,
            ..Value::new(term, kind)
        })
    }

    #[inline(never)]
    fn chain(&mut self, ops: &[Op], expr: &Expr) -> Read<Term> {
        let is_null = |part: &Expr| {
            part.as_name()
                .is_some_and(|word| matches!(&**word, "null" | "NULL" | "\\null" | "None"))
        };
        if let ([op @ (Op::Eq | Op::Ne)], [left, right]) = (ops, &expr.parts[..])
            && (is_null(left) || is_null(right))
        {
            let array = if is_null(left) { right } else { left };
            let value = self.value(array)?;
            self.as_array(value, array.place)?;
            self.remark(expr.place, "arrays taken never to be null".into());
            return Ok(Term::truth(*op == Op::Ne));
        }
        if self.manner != Manner::Code && expr.parts.iter().any(is_fraction) {
            return self.compare_fractions(ops, expr);
        }
        let mut values = self.values(&expr.parts[..2])?;
        // `found == x > y`, which as a chain would compare a truth value with a number.
        if self.manner == Manner::Informal
            && matches!(ops, [Op::Eq, _, ..])
            && values[0].kind == Type::BOOL
            && values[1].kind != Type::BOOL
        {
            let rest = Expr::new(
                Form::Chain(ops[1..].to_vec()),
                expr.parts[1..].to_vec(),
                expr.place,
            );
            return Ok(same(&values[0].term, &self.condition(&rest)?));
        }
        let mut whole = self.comparison(ops[0], &values[0], &values[1], expr.place)?;
        for (op, part) in ops[1..].iter().zip(&expr.parts[2..]) {
            let (link, effects) = self.under(&whole, &mut |this| {
                values.push(this.value(part)?);
                let last = values.len() - 1;
                this.comparison(*op, &values[last - 1], &values[last], expr.place)
                    .map(Value::truth)
            })?;
            if !are_passive(&effects, true) {
                return Err(unsupported(
                    part.place,
                    "side effects in a chain of comparisons",
                ));
            }
            self.emit_guarded(&whole, effects);
            whole = and(&whole, &link.term);
        }
        Ok(whole)
    }

    #[inline(never)]
    pub(super) fn comparison(
        &mut self,
        op: Op,
        left: &Value,
        right: &Value,
        place: Place,
    ) -> Read<Term> {
        if !left.kind.is_single() || !right.kind.is_single() {
            return self.compare_arrays(op, left, right, place);
        }
        self.meet_unsigned(left, right, place)?;
        let is_dafny = self.dialect == Dialect::Dafny;
        if matches!(op, Op::Eq | Op::Ne) && (left.kind == Type::BOOL || right.kind == Type::BOOL) {
            if is_dafny {
                self.as_truth(left, place)?;
                self.as_truth(right, place)?;
            }
            let same = same(&left.term, &right.term);
            return Ok(if op == Op::Eq { same } else { same.negated() });
        }
        Ok(relation(
            op,
            &self.as_number(left, place)?,
            &self.as_number(right, place)?,
        ))
    }
}
