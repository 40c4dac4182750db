//! Dafny's types, methods, functions and lemmas.

use super::super::scan::Kind;
use super::super::tree::*;
use super::Parser;
use crate::prelude::*;

pub(super) const MODIFIERS: &str = "ghost static opaque";
/// The words with which a declaration starts.
pub(super) const OPENERS: &str = "method function predicate lemma const class module datatype codatatype \
    newtype type trait constructor iterator twostate";

impl Parser<'_> {
    /// Reads the next thing outside methods, and says whether there was one.
    pub(super) fn dafny_item(&mut self, outside: &mut Vec<Stmt>) -> Read<bool> {
        let start = self.at;
        while self.is_any(MODIFIERS) {
            self.next();
        }
        let keyword = self.peek();
        let nature = match keyword.text {
            "method" => Nature::Method,
            "function" | "predicate" => Nature::Logical,
            "lemma" => Nature::Lemma,
            _ if self.is_at_end() => return Ok(false),
            _ => return self.dafny_other_item(outside).map(|()| true),
        };
        self.next();
        self.eat("method");
        let name = self.word()?;
        let mut function = Function::new(name.text, name.place, nature);
        if keyword.text == "predicate" {
            function
                .results
                .push(Variable::new(RESULT, name.place, Some(Type::BOOL)));
        }
        let outcome = self.dafny_function(&mut function);
        self.add_function(function, start, outcome);
        Ok(true)
    }

    fn dafny_other_item(&mut self, outside: &mut Vec<Stmt>) -> Read<()> {
        let keyword = self.peek();
        match keyword.text {
            // Their members count as standing outside, and their last brace as nothing.
            "module" | "class" if self.ahead(2).text == "{" => {
                self.at += 2;
                let open = self.at;
                self.skip_group();
                if self.tokens[self.at - 1].text == "}" {
                    self.tokens[self.at - 1].text = ";";
                }
                self.at = open + 1;
            }
            "const" => {
                self.next();
                let mut variables = self.dafny_variables(false)?;
                let values = if self.eat(":=") {
                    self.expressions()?
                } else {
                    Vec::new()
                };
                variables[0].is_external = values.is_empty();
                outside
                    .push(self.statement_from(keyword.place, Action::Declare(variables, values)));
            }
            "requires" | "ensures" => {
                outside.extend(self.dafny_clauses()?.into_iter().map(Stmt::from));
            }
            _ if self.is_any(OPENERS) || self.is_any("import include") => {
                return Err(unsupported(keyword.place, &format!("`{}`", keyword.text)));
            }
            _ => self.dafny_statement(outside)?,
        }
        Ok(())
    }

    fn dafny_function(&mut self, function: &mut Function) -> Read<()> {
        if self.is("<") {
            return Err(unsupported(self.peek().place, "type parameters"));
        }
        if self.is("(") {
            function.parameters = self.dafny_parameters()?;
        }
        if self.eat("returns") {
            function.results = self.dafny_parameters()?;
        } else if self.eat(":") {
            function.results = if self.is("(") && self.ahead(2).text == ":" {
                self.dafny_parameters()?
            } else {
                vec![Variable::new(
                    RESULT,
                    function.place,
                    Some(self.dafny_type()?),
                )]
            };
        }
        function.contract = self.dafny_clauses()?;
        if !self.is("{") {
            return match self.is_any(OPENERS)
                || self.is_any(MODIFIERS)
                || self.is(";")
                || self.is_at_end()
            {
                true => Ok(()),
                false => Err(self.expected("`{`")),
            };
        }
        function.body = Some(match function.nature {
            Nature::Logical => {
                self.next();
                let body = self.expression()?;
                let body = self.statement_from(body.place, Action::Return(vec![body]));
                self.expect("}")?;
                vec![body]
            }
            // A lemma is proved from its statement alone.
            Nature::Lemma => {
                self.skip_group();
                Vec::new()
            }
            Nature::Method | Nature::Outside => self.dafny_block()?,
        });
        Ok(())
    }

    fn dafny_parameters(&mut self) -> Read<Vec<Variable>> {
        self.expect("(")?;
        let parameters = if self.is(")") {
            Vec::new()
        } else {
            self.dafny_variables(true)?
        };
        self.expect(")")?;
        Ok(parameters)
    }

    /// `x: int, y`, and for parameters `n: nat := 0`.
    pub(super) fn dafny_variables(&mut self, has_defaults: bool) -> Read<Vec<Variable>> {
        let mut variables = Vec::new();
        loop {
            self.eat("ghost");
            let name = self.word()?;
            let kind = if self.eat(":") {
                Some(self.dafny_type()?)
            } else {
                None
            };
            let mut variable = Variable::new(name.text, name.place, kind);
            if has_defaults && self.eat(":=") {
                variable.detail = Some(Box::new(self.expression()?));
            }
            variables.push(variable);
            self.check_length(variables.len())?;
            if !self.eat(",") {
                return Ok(variables);
            }
        }
    }

    pub(super) fn dafny_type(&mut self) -> Read<Type> {
        let start = self.peek().place;
        let shape = match self.peek().text {
            "array" | "array?" => Shape::Array,
            "seq" => Shape::Sequence,
            "multiset" => Shape::Bag,
            _ => Shape::Single,
        };
        if shape != Shape::Single {
            if self.next().text == "array?" {
                self.remark(start, "arrays taken not to be null", None);
            }
            self.expect("<")?;
        }
        let scalar = match self.next().text {
            "int" => Scalar::Int,
            "nat" => Scalar::Nat,
            "bool" => Scalar::Bool,
            _ if self.tokens[self.at.saturating_sub(1)].kind != Kind::Word => {
                return Err(unsupported(self.since(start), "this type"));
            }
            word => {
                return Err(unsupported(
                    self.since(start),
                    &format!("the type `{word}` here"),
                ));
            }
        };
        if shape != Shape::Single {
            self.expect(">")?;
        }
        Ok(Type { scalar, shape })
    }

    /// The clauses of a method, a function or a loop.
    pub(super) fn dafny_clauses(&mut self) -> Read<Vec<Clause>> {
        let mut clauses = Vec::new();
        loop {
            let start = self.peek().place;
            let purpose = match self.peek().text {
                "requires" => Some(Purpose::Requires),
                "ensures" => Some(Purpose::Ensures),
                "invariant" => Some(Purpose::Invariant),
                "modifies" => Some(Purpose::Modifies),
                "decreases" => Some(Purpose::Variant),
                "reads" => None,
                _ => return Ok(clauses),
            };
            self.next();
            if self.peek().kind == Kind::Word && self.ahead(1).text == ":" {
                self.at += 2;
            }
            let expr = match purpose {
                Some(Purpose::Modifies | Purpose::Variant) | None => {
                    Expr::new(Form::Tuple, self.expressions()?, self.last())
                }
                _ => self.expression()?,
            };
            self.eat(";");
            let place = self.since(start);
            clauses.extend(purpose.map(|purpose| Clause {
                purpose,
                expr,
                manner: Manner::Code,
                place,
            }));
        }
    }
}
