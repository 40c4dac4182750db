//! "For all" and "there is" as people write them in comments, before a claim or after it.

use super::super::scan::{Kind, is_among};
use super::super::tree::*;
use super::Parser;
use super::operators::Level;
use super::words::past_last;
use crate::prelude::*;
use crate::term::Op;

/// What follows a claim may have to be read twice, so this is not tried deep inside another.
const DEEPEST_TRIAL: usize = 6;

/// A quantifier without its claim.
#[derive(Clone)]
struct Head {
    quantity: Quantity,
    names: Vec<Expr>,
    /// The list or the `range` that each name runs through.
    source: Option<Expr>,
    range: Option<Expr>,
}

impl Head {
    fn binds_in(&self, expr: &Expr) -> bool {
        expr.contains(&|part| self.names.iter().any(|it| it.as_name() == part.as_name()))
    }

    /// Whether it can only be meant to bound the names.
    fn is_range(&self, expr: &Expr) -> bool {
        match expr.form {
            Form::Op(Op::And) => expr.parts.iter().all(|part| self.is_range(part)),
            Form::Chain(_) => {
                self.binds_in(expr) && !expr.contains(&|part| matches!(part.form, Form::Index))
            }
            _ => false,
        }
    }

    fn restrict(&mut self, condition: Expr) {
        self.range = Some(match self.range.take() {
            Some(earlier) => earlier.with(Form::Op(Op::And), condition),
            None => condition,
        });
    }

    fn over(self, mut claim: Expr) -> Expr {
        let place = self.names[0].place;
        let always = Expr::leaf(Form::Truth(true), place);
        let mut range = self.range.unwrap_or(always.clone());
        let Some(source) = self.source else {
            let words = self.names.iter().flat_map(Expr::as_name);
            let variables = words.map(|word| Variable::new(word, place, None)).collect();
            return range.with(Form::Binder(self.quantity, variables), claim);
        };
        for name in self.names.into_iter().rev() {
            let condition = core::mem::replace(&mut range, always.clone());
            let parts = vec![name, source.clone(), condition, claim];
            claim = Expr::new(Form::Each, parts, place);
        }
        let is_all = self.quantity == Quantity::All;
        Expr::call(if is_all { "\\all" } else { "\\any" }, vec![claim], place)
    }

    /// `found <==> a[k] == x for some k` quantifies only the part that speaks of `k`.
    fn over_end(self, mut claim: Expr) -> Expr {
        match claim.form {
            Form::Op(op) if op.is_connective() && !self.binds_in(&claim.parts[0]) => {
                let end = self.over_end(claim.parts.remove(1));
                claim.parts.remove(0).with(claim.form, end)
            }
            _ => self.over(claim),
        }
    }
}

impl Parser<'_> {
    /// `forall k: claim` and its kin, if one is next.
    pub(super) fn quantified(&mut self) -> Read<Option<Expr>> {
        let (start, next) = (self.at, self.ahead(1));
        let is_formal =
            self.peek().text.starts_with('\\') && self.tokens.iter().any(|it| it.text == ";");
        let has_source = self.ahead(2).text == "in";
        let quantity = match () {
            _ if !matches!(next.kind, Kind::Word | Kind::Number) => return Ok(None),
            _ if self.infix(next.text).is_some() => return Ok(None),
            _ if self.eat_phrase("forall")
                || !is_formal && self.eat("\\forall")
                || has_source && self.eat_phrase("every/each/all") =>
            {
                Quantity::All
            }
            _ if self.eat_phrase("exists")
                || !is_formal && self.eat("\\exists")
                || has_source && self.eat_phrase("some") =>
            {
                Quantity::Exists
            }
            _ => return Ok(None),
        };
        let mut head = self.head(quantity)?;
        let is_bounded = head.source.is_some() || head.range.is_some();
        let has_condition = self.eat_phrase("with/where/|");
        self.eat_phrase(": :/::/:/,/./;/satisfies");
        let mut claim = self.claim()?;
        let is_parted = self.is_any(": ::") && (has_condition || !is_bounded)
            || self.is_any(", . ;")
                && self.ahead(1).kind != Kind::End
                && (has_condition || !is_bounded && head.is_range(&claim));
        if is_parted {
            self.next();
            head.restrict(core::mem::replace(&mut claim, self.claim()?));
        }
        let mut whole = head.over(claim);
        whole.place = self.since(self.tokens[start].place);
        Ok(Some(whole))
    }

    /// The claim with the `for all 0 <= k < n` that follows it, if one does.
    pub(super) fn quantified_after(&mut self, claim: Expr) -> Read<Expr> {
        Ok(match self.head_after(&claim)? {
            Some(head) => head.over_end(claim),
            None => claim,
        })
    }

    /// Adds the same to a list, whose last claims about such entries share the quantifier.
    pub(super) fn quantify_last(&mut self, list: &mut Vec<Expr>, mut claim: Expr) -> Read<()> {
        if let Some(head) = self.head_after(&claim)? {
            let is_entry = |it: &Expr| matches!(it.form, Form::Index) && head.binds_in(it);
            let binds = |it: &Expr| matches!(it.form, Form::Binder(..) | Form::Each);
            while let Some(earlier) =
                list.pop_if(|it| it.contains(&is_entry) && !it.contains(&binds))
            {
                claim = earlier.with(Form::Op(Op::And), claim);
            }
            claim = head.over_end(claim);
        }
        list.push(claim);
        Ok(())
    }

    fn head_after(&mut self, claim: &Expr) -> Read<Option<Head>> {
        let start = self.at;
        self.eat(",");
        let quantity = match self.next().text {
            "forall" | "for" => Some(Quantity::All),
            "exists" => Some(Quantity::Exists),
            _ => None,
        };
        let depth = self.depth;
        let quantity = quantity.filter(|_| depth[0] <= DEEPEST_TRIAL);
        if let Some(Ok(mut head)) = quantity.map(|quantity| self.head(quantity)) {
            let is_bounded = head.source.is_some() || head.range.is_some();
            let mut is_whole = is_bounded && !self.is_any(": ::");
            if self.eat_phrase("with/where") || !is_bounded && self.eat_phrase(":/,") {
                let condition = self.binary(Level::And)?;
                is_whole = head.is_range(&condition);
                head.restrict(condition);
            }
            if is_whole && head.binds_in(claim) {
                return Ok(Some(head));
            }
        }
        (self.at, self.depth) = (start, depth);
        Ok(None)
    }

    /// `k`, `int i, j`, `0 <= k < n`, `k in [0, n)`, `k from 1 to n` or `x in a`.
    fn head(&mut self, quantity: Quantity) -> Read<Head> {
        let mut head = Head {
            quantity,
            names: Vec::new(),
            source: None,
            range: None,
        };
        if self.ahead(1).kind == Kind::Word && self.ahead(1).text != "in" {
            self.eat_phrase("int/integer/integers/index/indices");
        }
        if self.peek().kind != Kind::Word || matches!(self.ahead(1).text, "<" | "<=" | "+" | "-") {
            let range = self.binary(Level::Relation)?;
            if let (Form::Chain(_), [_, names @ .., _]) = (&range.form, &range.parts[..]) {
                // In `0 <= k < n <= len(a)`, `n` is no index.
                let is_index = |it: &Expr| {
                    it.as_name()
                        .is_some_and(|word| is_among(word, "i j k l p q"))
                };
                head.names = names.to_vec();
                head.names.retain(|it| names.len() == 1 || is_index(it));
            }
            if head.names.is_empty() || head.names.iter().any(|it| it.as_name().is_none()) {
                return Err(self.expected("a range with both ends"));
            }
            head.range = Some(range);
            return Ok(head);
        }
        loop {
            let name = self.word()?;
            head.names.push(Expr::name(name.text, name.place));
            self.check_length(head.names.len())?;
            let goes_on = matches!(self.ahead(2).text, "," | ":" | "::" | ";" | "|")
                || matches!(self.ahead(2).text, "in" | "with" | "where");
            if !goes_on || !self.eat(",") {
                break;
            }
        }
        if self.eat_phrase("in/from/=") {
            self.domain(&mut head)?;
        }
        Ok(head)
    }

    fn domain(&mut self, head: &mut Head) -> Read<()> {
        let is_set = self.eat("{");
        let is_bracketed = is_set || self.eat("[");
        let low = self.binary(Level::Sum)?;
        let is_dotted = self.eat_phrase(", .. . ,/, ... ,/.. ./.../..");
        if !is_dotted && (is_set || !self.eat(if is_bracketed { "," } else { "to" })) {
            head.source = Some(low);
            return if is_bracketed {
                self.expect("..")
            } else {
                Ok(())
            };
        }
        let high = self.binary(Level::Sum)?;
        let is_open = is_bracketed && self.eat(")");
        // Many leave `n` out of `0..n`, and nobody out of `1..n`.
        let is_from_one = matches!(&low.form, Form::Number(value) if *value == 1u8.into());
        let is_clear = is_open
            || is_bracketed && self.eat_phrase("]/}")
            || !is_bracketed && (is_from_one || past_last(&high).is_some());
        if !is_clear {
            return Err(self.expected("a range that shows whether its end is included"));
        }
        for name in head.names.clone() {
            let ops = vec![Op::Le, if is_open { Op::Lt } else { Op::Le }];
            let parts = vec![low.clone(), name, high.clone()];
            head.restrict(Expr::new(Form::Chain(ops), parts, low.place));
        }
        Ok(())
    }
}
