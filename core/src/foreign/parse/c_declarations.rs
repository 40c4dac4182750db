//! The types, variables and functions of C, C0 and Java.

use super::super::scan::{Kind, Token, is_among};
use super::super::tree::*;
use super::{Parser, arrange};
use crate::prelude::*;
use crate::term::Op;

const MODIFIERS: &str =
    "const static extern inline register auto final public private protected __inline";
const INTEGERS: &str = "int long short char signed integer byte ssize_t ptrdiff_t int8_t int16_t int32_t \
    int64_t \\bigint";
const UNSIGNED: &str = "unsigned size_t uint uint8_t uint16_t uint32_t uint64_t";
const TRUTHS: &str = "bool _Bool boolean";
const OTHERS: &str = "float double real struct union volatile String string FILE";
/// On a 64-bit machine. The first row that a type has a word of counts.
const WIDTHS: [(&str, u32); 4] = [
    ("long size_t int64_t uint64_t", 8),
    ("short int16_t uint16_t", 2),
    ("char byte int8_t uint8_t bool _Bool", 1),
    ("int unsigned signed int32_t uint32_t", 4),
];

/// Which member of C's family a text is in.
pub(super) fn dialect(source: &str, tokens: &[Token]) -> Dialect {
    let has = |words| tokens.iter().any(|token| is_among(token.text, words));
    let has_pair = |first, second| {
        (tokens.windows(2)).any(|pair| pair[0].text == first && is_among(pair[1].text, second))
    };
    let mentions = |texts: &[&str]| texts.iter().any(|text| source.contains(text));
    // What Java lacks outweighs what only suggests it.
    let may_be_java = !has("unsigned sizeof typedef")
        && !has_pair("#", "include define")
        && !has_pair("int", "main");
    if may_be_java
        && (has("boolean System")
            || has_pair("public", "static class int void")
            || has_pair("new", "int")
            || has_pair(".", "length")
            || mentions(&["maintaining ", "(\\forall int ", "(\\sum int "])
                && !mentions(&["loop invariant"]))
    {
        Dialect::Java
    } else if has("alloc_array")
        || has_pair("#", "use")
        || mentions(&["\\length", "@loop_invariant", "//@requires", "//@ensures"])
    {
        Dialect::C0
    } else if may_be_java && (has("class") || mentions(&["loop_invariant"]) || has_pair("int", "["))
    {
        Dialect::Java
    } else {
        Dialect::C
    }
}

impl<'a> Parser<'a> {
    /// Reads the next thing outside functions, and says whether there was one.
    pub(super) fn c_item(&mut self, outside: &mut Vec<Stmt>) -> Read<bool> {
        let mut before = Vec::new();
        let annotated = self.annotations(&mut before);
        outside.append(&mut before);
        let start = self.at;
        while self.is_any(MODIFIERS) {
            self.next();
        }
        let (name, after_modifiers) = (self.c_function_name(), self.at);
        self.at = start;
        self.give_back(outside, name.map(|name| name.text));
        if let Some(name) = name {
            let mut function = Function::new(name.text, name.place, Nature::Method);
            function.contract = arrange::trailing(outside);
            let outcome = annotated.and_then(|()| self.c_function(&mut function));
            self.add_function(function, start, outcome);
            return Ok(true);
        }
        annotated?;
        self.at = after_modifiers;
        if self.is("class") && self.ahead(2).text == "{" {
            // The members of a class count as standing outside, and its last brace as nothing.
            self.at += 2;
            let open = self.at;
            self.skip_group();
            if self.tokens[self.at - 1].text == "}" {
                self.tokens[self.at - 1].text = ";";
            }
            self.at = open + 1;
        } else if self.is_any("import package using") {
            while !self.is_at_end() && self.next().text != ";" {}
        } else if self.is_at_end() && self.at == start {
            return Ok(false);
        } else {
            self.at = start;
            self.c_statement(outside)?;
        }
        Ok(true)
    }

    /// The name, if a function is declared here.
    fn c_function_name(&self) -> Option<Token<'a>> {
        let is_in_type = |token: &&Token| token.kind == Kind::Word || is_among(token.text, "* [ ]");
        let length = self.tokens[self.at..]
            .iter()
            .take(20)
            .take_while(is_in_type)
            .count();
        let name = self.ahead(length.checked_sub(1)?);
        let is_typed = length > 1 && !self.is_any("return else do assert goto typedef throw new");
        let is_bare_main = name.text == "main" && self.ahead(3).text == "{";
        (name.kind == Kind::Word && self.ahead(length).text == "(" && (is_typed || is_bare_main))
            .then_some(name)
    }

    fn c_function(&mut self, function: &mut Function) -> Read<()> {
        if !self.is("main") {
            let result = self.c_type()?.map(|base| self.c_stars(base).0);
            self.c_stars(Type::INT);
            function
                .results
                .extend(result.map(|kind| Variable::new(RESULT, function.place, Some(kind))));
        }
        self.word()?;
        function.parameters = self.c_parameters()?;
        while self.peek().kind == Kind::Word || self.is_any("( ,") {
            self.skip_group();
        }
        let mut after = Vec::new();
        self.annotations(&mut after)?;
        function.contract.append(&mut arrange::trailing(&mut after));
        if self.eat(";") {
            let is_defined = |each: &Function| each.word == function.word && each.body.is_some();
            if !function.contract.is_empty() && self.functions.iter().any(is_defined) {
                return Err(unsupported(
                    function.place,
                    "a contract on a prototype that follows the definition",
                ));
            }
        } else {
            function.body = Some(self.c_block()?);
            // A contract may stand on the prototype, where the parameters must be the same.
            let words =
                |each: &Function| Vec::from_iter(each.parameters.iter().map(|it| it.word.clone()));
            for earlier in self
                .functions
                .iter()
                .filter(|each| each.word == function.word)
            {
                if earlier.body.is_some()
                    || (!earlier.contract.is_empty() && words(earlier) != words(function))
                {
                    return Err(unsupported(
                        function.place,
                        "two different functions of one name",
                    ));
                }
                function.contract.extend(earlier.contract.iter().cloned());
            }
        }
        Ok(())
    }

    pub(super) fn c_parameters(&mut self) -> Read<Vec<Variable>> {
        self.expect("(")?;
        let mut parameters = Vec::new();
        while !self.eat(")") {
            if !self.eat("...") {
                let open = self.at;
                let (base, width) = (self.c_type()?, self.width_since(open));
                if base.is_some() || !self.is(")") {
                    parameters.push(self.c_sized(base, width, true)?);
                }
            }
            self.check_length(parameters.len())?;
            if !self.is(")") {
                self.expect(",")?;
            }
        }
        Ok(parameters)
    }

    pub(super) fn is_at_c_type(&self) -> bool {
        [MODIFIERS, INTEGERS, UNSIGNED, TRUTHS, OTHERS, "void enum"]
            .iter()
            .any(|words| self.is_any(words))
            && !is_among(self.ahead(1).text, "= . += -= ++ -- == < > <= >= != + -")
            || self.types.contains_key(self.peek().text)
    }

    /// The words of a type, and Java's brackets after them. `void` is none.
    pub(super) fn c_type(&mut self) -> Read<Option<Type>> {
        let (mut found, mut is_void, start) = (None::<Type>, false, self.at);
        loop {
            let word = self.peek().text;
            let kind = match word {
                _ if self.is_any(MODIFIERS) => found,
                "void" => {
                    is_void = true;
                    found
                }
                _ if found.is_none() && self.types.contains_key(word) => {
                    self.types.get(word).map(|(kind, _)| *kind)
                }
                _ if self.is_any(UNSIGNED) => Some(Type {
                    scalar: Scalar::Unsigned,
                    ..found.unwrap_or(Type::INT)
                }),
                _ if self.is_any(INTEGERS)
                    && (found.is_none() || self.is_any("int long short char")) =>
                {
                    found.or(Some(Type::INT))
                }
                _ if self.is_any(TRUTHS) && found.is_none() => Some(Type::BOOL),
                "enum" | "struct" | "union" => {
                    self.next();
                    Some(if word == "enum" {
                        Type::INT
                    } else {
                        Type::INT.shaped(Shape::Other)
                    })
                }
                _ if self.is_any("float double volatile") || (found.is_none() && !is_void) => {
                    self.word()?;
                    self.at -= 1;
                    Some(Type::INT.shaped(Shape::Other))
                }
                _ => break,
            };
            found = kind;
            self.next();
        }
        if let (Some(kind), width @ (1 | 2)) = (&mut found, self.width_since(start))
            && matches!(kind.scalar, Scalar::Int | Scalar::Unsigned)
        {
            let is_letter =
                self.dialect == Dialect::Java && self.tokens[self.at - 1].text == "char";
            kind.scalar = match is_letter {
                true => Scalar::Narrow(16, false),
                false => Scalar::Narrow(8 * width as u8, kind.scalar == Scalar::Int),
            };
        }
        while self.is("[") && self.ahead(1).text == "]" {
            self.at += 2;
            found = found.map(|entry| entry.many(Shape::Array));
        }
        Ok(found)
    }

    /// The bytes that the type whose words start here fills, or 0 if they do not show it.
    pub(super) fn width_since(&self, start: usize) -> u32 {
        let has = |words| {
            self.tokens[start..self.at]
                .iter()
                .any(|it| is_among(it.text, words))
        };
        let found = WIDTHS.iter().find(|(words, _)| has(words));
        let named = || {
            self.tokens[start..self.at]
                .iter()
                .find_map(|it| self.types.get(it.text))
        };
        found.map(|it| it.1).or(named().map(|it| it.1)).unwrap_or(0)
    }

    /// The type after any stars, and whether it is `restrict`.
    fn c_stars(&mut self, mut kind: Type) -> (Type, bool) {
        let mut is_apart = false;
        while self.is_any("* const restrict __restrict __restrict__") {
            match self.next().text {
                "*" => kind = kind.many(self.c_array_shape()),
                word => is_apart |= word != "const",
            }
        }
        (kind, is_apart)
    }

    fn c_array_shape(&self) -> Shape {
        if self.dialect == Dialect::Java {
            Shape::Array
        } else {
            Shape::Pointer
        }
    }

    /// The type in a cast, with its `)`.
    pub(super) fn c_abstract_type(&mut self) -> Read<Option<Type>> {
        let kind = self.c_type()?.map(|base| self.c_stars(base).0);
        self.c_stars(Type::INT);
        self.expect(")")?;
        Ok(kind)
    }

    pub(super) fn c_declarator(
        &mut self,
        base: Option<Type>,
        may_be_nameless: bool,
    ) -> Read<Variable> {
        let (mut kind, mut is_apart) = self.c_stars(base.unwrap_or(Type::INT.shaped(Shape::Other)));
        let mut variable = Variable::new("", self.peek().place, None);
        if !may_be_nameless || self.peek().kind == Kind::Word {
            variable.word = self.word()?.text.into();
        }
        while self.eat("[") {
            is_apart |= self.eat("restrict");
            kind = kind.many(self.c_array_shape());
            variable.detail = Some(Box::new(self.optional("]")?)).filter(|size| !size.is_absent());
            self.expect("]")?;
        }
        (variable.kind, variable.is_apart) = (Some(kind), is_apart);
        Ok(variable)
    }

    /// A declarator whose type has this width.
    fn c_sized(&mut self, base: Option<Type>, width: u32, may_be_nameless: bool) -> Read<Variable> {
        let variable = self.c_declarator(base, may_be_nameless)?;
        Ok(Variable { width, ..variable })
    }

    /// `integer i, j` or `int i, int j`.
    pub(super) fn c_bound_variables(&mut self) -> Read<Vec<Variable>> {
        let (mut variables, mut base) = (Vec::new(), Some(Type::INT));
        loop {
            if self.ahead(1).kind == Kind::Word {
                base = self.c_type()?;
            }
            variables.push(self.c_declarator(base, false)?);
            self.check_length(variables.len())?;
            if !self.eat(",") {
                return Ok(variables);
            }
        }
    }

    /// A declaration of variables, a type or an enumeration, without its `;`.
    pub(super) fn c_declaration(&mut self, list: &mut Vec<Stmt>) -> Read<()> {
        let start = self.peek().place;
        let is_type = self.eat("typedef");
        let open = self.at;
        let base = if self.is("enum") && (self.ahead(1).text == "{" || self.ahead(2).text == "{") {
            self.c_enumeration(list)?
        } else {
            self.c_type()?
        };
        let (written, width) = (self.since(start), self.width_since(open));
        let modifiers: Vec<&str> = self.tokens[open..self.at]
            .iter()
            .map(|it| it.text)
            .collect();
        if modifiers.contains(&"static") && self.depth[1] > 1 {
            return Err(unsupported(start, "static local variables"));
        }
        if self.is("{") {
            return Err(unsupported(written, "structures"));
        }
        while !self.is(";") {
            let mut variable = self.c_sized(base, width, false)?;
            if is_type {
                let name = self.tokens[self.at - 1].text;
                self.types
                    .insert(name, (variable.kind.unwrap_or(Type::INT), width));
            } else if self.is("(") {
                // A prototype inside a function says no more than leaving it out does.
                self.skip_group();
            } else if variable.kind.is_some_and(|kind| kind.shape == Shape::Other) {
                let construct = match base {
                    Some(base) if base.is_single() => "arrays of several dimensions".into(),
                    _ => format!("the type `{}`", written.of(self.source)),
                };
                return Err(unsupported(self.since(start), &construct));
            } else {
                variable.is_external = modifiers.contains(&"extern");
                if variable.is_external && self.depth[1] > 1 {
                    return Err(unsupported(start, "an `extern` variable inside a function"));
                }
                if self.types.contains_key(&*variable.word) {
                    return Err(unsupported(
                        variable.place,
                        "a variable that has the name of a type",
                    ));
                }
                let value = if self.eat("=") {
                    vec![self.expression()?]
                } else {
                    Vec::new()
                };
                list.push(self.statement_from(start, Action::Declare(vec![variable], value)));
            }
            if !self.eat(",") {
                break;
            }
        }
        Ok(())
    }

    fn c_enumeration(&mut self, list: &mut Vec<Stmt>) -> Read<Option<Type>> {
        while self.next().text != "{" {}
        let mut value = Expr::number(0, self.last());
        while !self.eat("}") {
            let Token { text, place, .. } = self.word()?;
            if self.eat("=") {
                value = self.expression()?;
            }
            if !is_among(text, "false true") {
                let constant = Variable::new(text, place, Some(Type::INT));
                list.push(
                    self.statement_from(
                        place,
                        Action::Declare(vec![constant], vec![value.clone()]),
                    ),
                );
                value = Expr::name(text, place);
            }
            value = value.with(Form::Op(Op::Add), Expr::number(1, place));
            self.check_length(value.depth as usize)?;
            self.eat(",");
        }
        Ok(Some(Type::INT))
    }
}
