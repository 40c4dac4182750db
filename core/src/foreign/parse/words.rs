//! What lecture notes write in a comment and no language has: `n is even`, `returns n!`, `2n`.
//!
//! All of it would otherwise be an error, so an expression of the language keeps its meaning.

use super::super::scan::{Kind, Token, is_among};
use super::super::tree::*;
use super::Parser;
use super::operators::Level;
use crate::prelude::*;
use crate::term::Op;

/// Phrases, set apart by `/`, and the one token that each stands for. Longer ones come first.
const PHRASES: [(&str, &str); 16] = [
    ("if and only if", "<==>"),
    ("for all/for every/for each", "forall"),
    (
        "there exists an/there exists/there exist/there is an/there is some/for some",
        "exists",
    ),
    ("such that/s . t ./we have", ":"),
    (
        "the return value/the returned value/return value/returned value/the result",
        "result",
    ),
    ("is greater than or equal to/is at least", ">="),
    ("is less than or equal to/is at most", "<="),
    ("is greater than", ">"),
    ("is less than", "<"),
    ("is equal to/is the", "=="),
    ("non - negative", "nonnegative"),
    ("non - empty", "nonempty"),
    ("non - zero", "nonzero"),
    ("sorted in ascending order", "sorted"),
    ("sorted in non - decreasing order", "sorted"),
    ("natural number/natural numbers", "natural"),
];
/// What every number is anyway.
const NUMBERS: &str = "integer integers int ints number numbers";

/// How many of the tokens spell one of the phrases, in capitals or not.
fn spelt(tokens: &[Token], phrases: &str) -> Option<usize> {
    phrases.split('/').find_map(|phrase| {
        let mut texts = tokens.iter().map(|token| token.text);
        let is_next = |word: &str| texts.next().is_some_and(|it| it.eq_ignore_ascii_case(word));
        (phrase.split(' ').all(is_next)).then(|| phrase.split(' ').count())
    })
}

/// Makes one token of each phrase.
pub(super) fn join_phrases(tokens: &mut Vec<Token>) {
    let (mut read, mut written) = (0, 0);
    while read < tokens.len() {
        let mut token = tokens[read];
        let rest = &tokens[read..];
        let found = (PHRASES.iter()).find_map(|(words, text)| Some((spelt(rest, words)?, text)));
        // In `for each in a`, `each` is a variable.
        let found = found.filter(|(length, _)| rest.get(*length).is_some_and(|it| it.text != "in"));
        // `is the sum of a` gives a value, and `is the largest` does not.
        let is_vague =
            spelt(rest, "is the").is_some() && rest.get(3).is_none_or(|it| it.text != "of");
        match found.filter(|_| !is_vague) {
            Some((length, text)) => {
                (token.text, token.place.end) = (text, rest[length - 1].place.end);
                read += length;
            }
            None => read += 1,
        }
        tokens[written] = token;
        written += 1;
    }
    tokens.truncate(written);
}

pub(super) fn compared(left: Expr, op: Op, right: Expr) -> Expr {
    left.with(Form::Chain(vec![op]), right)
}

impl Parser<'_> {
    pub(super) fn eat_phrase(&mut self, phrases: &str) -> bool {
        let length = spelt(&self.tokens[self.at..], phrases);
        self.at += length.unwrap_or(0);
        length.is_some()
    }

    /// All that one comment claims.
    pub(super) fn claims(&mut self) -> Read<Vec<Expr>> {
        let mut list = Vec::new();
        loop {
            let claim = self.bare_claim()?;
            self.quantify_last(&mut list, claim)?;
            self.check_length(list.len())?;
            if !self.eat_phrase(", and/,/and/&&") {
                break;
            }
        }
        // `a, b == n, 0` compares two tuples.
        let middle = list.len() / 2;
        let is_claim = |it: &Expr| match it.form {
            Form::Op(op) => op.is_connective(),
            _ => matches!(it.form, Form::Chain(_) | Form::Not | Form::Binder(..)),
        };
        if list.len() % 2 == 1
            && list[..middle].iter().all(|it| it.as_name().is_some())
            && matches!(&list[middle].form, Form::Chain(ops) if ops[..] == [Op::Eq])
            && !list[middle + 1..].iter().any(is_claim)
            && middle > 0
        {
            let sides = list.remove(middle).parts;
            list.splice(middle..middle, sides);
            let values = list.split_off(middle + 1);
            let pairs = list.into_iter().zip(values);
            return Ok(pairs
                .map(|(left, right)| compared(left, Op::Eq, right))
                .collect());
        }
        // `0 <= i, j < n` bounds both names at both ends.
        for at in 1..list.len() {
            let is_rising = |it: &Expr| matches!(&it.form, Form::Chain(ops) if matches!(ops[..], [Op::Le | Op::Lt]));
            let [mut first, mut second] = [list[at - 1].clone(), list[at].clone()];
            if is_rising(&first)
                && is_rising(&second)
                && matches!(first.parts[0].form, Form::Number(_))
                && let (Some(word), Some(_)) = (first.parts[1].as_name(), second.parts[0].as_name())
                && !second.contains(&|part| part.as_name() == Some(word))
            {
                let place = first.place.to(second.place);
                let phrase = format!("`{}` taken to bound both names", place.of(self.source));
                self.remark(place, &phrase, None);
                core::mem::swap(&mut first.parts[1], &mut second.parts[0]);
                list[at - 1] = list[at - 1].clone().with(Form::Op(Op::And), second);
                list[at] = first.with(Form::Op(Op::And), list[at].clone());
            }
        }
        // `a, b >= 0` speaks of both, unless `a` is a truth value, which lowering sees to.
        let mut shared = None::<Expr>;
        for claim in list.iter_mut().rev() {
            match (&claim.form, &claim.parts[..], &mut shared) {
                (Form::Name(_), _, Some(comparison)) => {
                    comparison.parts[0] = claim.clone();
                    *claim = Expr::call(",", vec![claim.clone(), comparison.clone()], claim.place);
                }
                (Form::Chain(_), [left, _], _) if left.as_name().is_some() => {
                    shared = Some(claim.clone());
                }
                _ => shared = None,
            }
        }
        Ok(list)
    }

    pub(super) fn claim(&mut self) -> Read<Expr> {
        let claim = self.bare_claim()?;
        self.quantified_after(claim)
    }

    fn bare_claim(&mut self) -> Read<Expr> {
        let start = self.peek().place;
        Ok(match self.plural() {
            Some(claim) => claim,
            None if self.infix(self.ahead(1).text).is_some() && self.ahead(1).text != "-" => {
                self.expression()?
            }
            None if self.eat_phrase("returns/return") => {
                self.returned(Expr::name("result", start))?
            }
            None => self.expression()?,
        })
    }

    /// What follows `returns`.
    fn returned(&mut self, result: Expr) -> Read<Expr> {
        // `an index m such that` names the result for the rest of the comment.
        let start = self.at;
        self.eat_phrase("an/a/the/some");
        self.eat_phrase("index/position/value/number/integer/int/element/list");
        if let Ok(name) = self.word()
            && self.eat_phrase(":/with/where/for which/satisfying")
        {
            self.descend(0)?;
            let always = Expr::leaf(Form::Truth(true), name.place);
            let claims = self.claims()?.into_iter();
            let whole = claims.fold(always, |all, next| all.with(Form::Op(Op::And), next));
            self.depth[0] -= 1;
            return Ok(result.with(Form::Let(name.text.into()), whole));
        }
        self.at = start;
        let mut value = self.expression()?;
        match value.form {
            Form::Op(Op::Iff) => {
                let case = compared(result, Op::Eq, value.parts.remove(0));
                Ok(case.with(value.form, value.parts.remove(0)))
            }
            // `returns -1 or i` gives no value, and `returns p and q` may give one.
            Form::Op(op) if op.is_connective() => Err(self.expected("one value")),
            _ => Ok(compared(result, Op::Eq, value)),
        }
    }

    /// `a, b and c are positive`.
    fn plural(&mut self) -> Option<Expr> {
        let (start, mut subjects) = (self.at, Vec::new());
        while let Ok(name) = self.word() {
            subjects.push(Expr::name(name.text, name.place));
            if !self.eat_phrase(", and/,/and") || self.check_length(subjects.len()).is_err() {
                break;
            }
        }
        let (verb, mut whole) = (self.at, None::<Expr>);
        for subject in subjects.iter().filter(|_| subjects.len() > 1) {
            self.at = verb;
            whole = self.described(subject, "are").map(|claim| match whole {
                Some(earlier) => earlier.with(Form::Op(Op::And), claim),
                None => claim,
            });
        }
        if whole.is_none() {
            self.at = start;
        }
        whole
    }

    /// `is even` or `is a non-empty list of integers`, if that follows the subject.
    #[inline(never)]
    fn described(&mut self, subject: &Expr, verb: &str) -> Option<Expr> {
        let (start, place) = (self.at, subject.place);
        if matches!(subject.form, Form::Chain(_)) || !self.eat(verb) {
            return None;
        }
        let is_denied = self.eat("not");
        self.eat_phrase("a/an/any/both");
        let is_python = self.dialect == Dialect::Python;
        let zero = |left: Expr, op| compared(left, op, Expr::number(0, place));
        let call = |word| Expr::call(word, vec![subject.clone()], place);
        let (mut claims, first) = (Vec::new(), self.at);
        while self.at < first + 4 {
            let own = subject.clone();
            claims.push(match self.peek().text {
                "positive" => zero(own, Op::Gt),
                "negative" => zero(own, Op::Lt),
                "nonnegative" | "natural" => zero(own, Op::Ge),
                "nonzero" => zero(own, Op::Ne),
                word @ ("even" | "odd") => zero(
                    own.with(Form::Op(self.dialect.division()[1]), Expr::number(2, place)),
                    if word == "even" { Op::Eq } else { Op::Ne },
                ),
                "true" => own.under(Form::Not).under(Form::Not),
                "false" => own.under(Form::Not),
                "empty" => zero(call("\\length"), Op::Eq),
                "nonempty" => zero(call("\\length"), Op::Gt),
                "sorted" if is_python => compared(own, Op::Eq, call("\\sorted")),
                "sorted" => call("\\sorted"),
                "list" | "array" if is_python => zero(call("\\length"), Op::Ge),
                word if is_among(word, NUMBERS) || word == "array" => {
                    Expr::leaf(Form::Truth(true), place)
                }
                _ => break,
            });
            self.next();
            self.eat_phrase("of integers/of ints/of numbers");
        }
        let whole = (claims.into_iter()).reduce(|all, next| all.with(Form::Op(Op::And), next));
        let Some(mut whole) = whole else {
            self.at = start;
            return None;
        };
        whole.place = self.since(place);
        Some(if is_denied {
            whole.under(Form::Not)
        } else {
            whole
        })
    }

    /// An operand that opens with words, if one is next.
    #[inline(never)]
    pub(super) fn in_words(&mut self) -> Read<Option<Expr>> {
        let start = self.peek().place;
        if self.eat_phrase("if") {
            return self.if_then().map(Some);
        }
        for (phrases, function) in [
            ("the sum of/sum of", "\\sum"),
            ("the product of/product of", "\\product"),
            ("the maximum of/maximum of/the max of/max of", "\\max"),
            ("the minimum of/minimum of/the min of/min of", "\\min"),
            ("the length of/length of", "\\length"),
        ] {
            if self.eat_phrase(phrases) {
                self.eat_phrase("the elements of/the elements in/all elements of/all elements in");
                return Ok(Some(Expr::call(function, vec![self.operand()?], start)));
            }
        }
        if self.eat_phrase("all elements of/all elements in/every element of/each element of") {
            let (list, entry) = (self.operand()?, Expr::name("entry", start));
            let verb = if self.is("is") { "is" } else { "are" };
            let claim = (self.described(&entry, verb)).ok_or_else(|| self.expected("`are`"))?;
            let always = Expr::leaf(Form::Truth(true), start);
            let each = Expr::new(Form::Each, vec![entry, list, always, claim], start);
            return Ok(Some(Expr::call("\\all", vec![each], start)));
        }
        self.quantified()
    }

    fn if_then(&mut self) -> Read<Expr> {
        let start = self.last();
        let condition = self.binary(Level::Iff)?;
        if !self.eat_phrase(", then/then/:") {
            return Err(self.expected("`then`"));
        }
        let mut then = self.claim()?;
        if self.eat_phrase(", else/else/, otherwise/otherwise") {
            let parts = vec![condition, then, self.claim()?];
            return Ok(Expr::new(Form::If, parts, start));
        }
        // `and if` starts another case.
        let is_case = |it: &Expr| {
            let start = it.place.start as usize;
            (self.source.get(start..start + 3)).is_some_and(|word| word.eq_ignore_ascii_case("if "))
        };
        let mut next = None;
        if matches!(then.form, Form::Op(Op::And)) && is_case(&then.parts[1]) {
            next = then.parts.pop();
            then = then.parts.remove(0);
        }
        let case = Expr::new(Form::Op(Op::Implies), vec![condition, then], start);
        Ok(next
            .into_iter()
            .fold(case, |case, next| case.with(Form::Op(Op::And), next)))
    }

    /// What follows `implies`, with what stands before it.
    #[inline(never)]
    pub(super) fn implication(&mut self, left: Expr) -> Read<Expr> {
        let right = self.binary(Level::Implies)?;
        let is_bare = |it: &Expr, op| {
            matches!(it.form, Form::Op(found) if found == op)
                && it.place.end == it.parts[1].place.end
        };
        // `p implies q and r implies s` may well be two implications.
        let form = if is_bare(&right, Op::Implies) && is_bare(&right.parts[0], Op::And) {
            Form::Unsupported("implications on both sides of `and` without parentheses")
        } else {
            Form::Op(Op::Implies)
        };
        Ok(left.with(form, right))
    }

    /// Takes a factor or a description that follows and `binds`. Says whether there was one.
    #[inline(never)]
    pub(super) fn extend_in_words(
        &mut self,
        left: &mut Expr,
        binds: &dyn Fn(Level) -> bool,
    ) -> Read<bool> {
        if binds(Level::Product) && self.is_at_factor(left) {
            *left = left
                .clone()
                .with(Form::Op(Op::Mul), self.tighter(Level::Product)?);
        } else if binds(Level::Relation)
            && let Some(claim) = self.described(left, "is")
        {
            *left = claim;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether a factor follows with no sign, as in `2n` and `n(n + 1)(n + 2)`. It does not where
    /// that could be read in two ways, as in `1/2n` and `2^2n`.
    fn is_at_factor(&self, left: &Expr) -> bool {
        let (last, next) = (self.tokens[self.at - 1], self.peek());
        let is_unclear = match left.form {
            Form::Op(Op::Pow) => last.kind != Kind::Stray,
            Form::Op(op) => op.is_quotient() || op.is_remainder(),
            Form::Unsupported(_) => true,
            _ => false,
        };
        last.place.end == next.place.start
            && (next.text == "(" || next.kind == Kind::Word && last.kind == Kind::Number)
            && !is_unclear
    }

    /// The end of `a[low..high]`, whose `high` some include and some do not.
    pub(super) fn end_of_slice(&mut self, high: Expr) -> Expr {
        if self.is(")") {
            self.tokens[self.at].text = "]";
            return high;
        }
        let is_region = self.tokens.iter().any(|it| it.text.starts_with("\\valid"));
        let is_length = is_among(high.callee(), "len .length");
        if is_region || is_length || high.is_absent() {
            return high;
        }
        let construct = "`a[i..j]`, which may or may not include `a[j]`; `a[i..j)` does not";
        past_last(&high).unwrap_or(high.under(Form::Unsupported(construct)))
    }
}

/// The `n` of `n - 1`, which nobody writes as a bound that is left out.
pub(super) fn past_last(last: &Expr) -> Option<Expr> {
    let is_one = |it: &Expr| matches!(&it.form, Form::Number(value) if *value == 1u8.into());
    (matches!(last.form, Form::Op(Op::Sub)) && is_one(&last.parts[1]))
        .then(|| last.parts[0].clone())
}
