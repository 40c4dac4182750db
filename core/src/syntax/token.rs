//! The words and symbols of the language, with the other ways in which people write them.

use crate::term::Op;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{ad}\u{200b}-\u{200f}\u{2060}\u{feff}]+")]
pub(super) enum Kind {
    #[regex("[0-9]+")]
    Number,
    #[regex(r"[0-9]+\.[0-9]+")]
    Fraction,
    #[regex(r"\+", |_| Op::Add)]
    #[regex("-|−|–|‐|‑", |_| Op::Monus)]
    #[regex(r"\*|×|·|⋅|∗|∙|•", |_| Op::Mul)]
    #[regex("/|÷|∕", |_| Op::Div)]
    #[regex("%", |_| Op::Mod)]
    #[regex(r"\^|\*\*|ˆ", |_| Op::Pow)]
    #[regex("=|==", |_| Op::Eq)]
    #[regex("<>|!=|≠|=\u{338}|\u{338}=", |_| Op::Ne)]
    #[regex("<", |_| Op::Lt)]
    #[regex("<=|≤|⩽|≦", |_| Op::Le)]
    #[regex(">", |_| Op::Gt)]
    #[regex(">=|≥|⩾|≧", |_| Op::Ge)]
    #[regex(r"/\\|&&?|∧|⋀", |_| Op::And)]
    #[regex(r"\\/|\|\||∨|⋁", |_| Op::Or)]
    #[regex("==?>|->|⇒|=⇒|⟹|→|⟶", |_| Op::Implies)]
    #[regex("<==?>|<->|⇔|⇐⇒|⟺|↔", |_| Op::Iff)]
    Operator(Op),
    #[regex("~|¬|∼|˜")]
    Not,
    /// Negation before an operand, the factorial after one.
    #[token("!")]
    Bang,
    #[regex("::?=|≔|⩴|←|⟵|<--")]
    Becomes,
    #[token("+=", |_| Op::Add)]
    #[regex("-=|−=", |_| Op::Monus)]
    #[token("*=", |_| Op::Mul)]
    #[token("/=", |_| Op::Div)]
    #[token("%=", |_| Op::Mod)]
    #[token("**=", |_| Op::Pow)]
    Update(Op),
    #[token("++", |_| Op::Add)]
    #[regex("--|−−", |_| Op::Monus)]
    UpdateByOne(Op),
    #[token("\\")]
    Lambda,
    #[token("∀", |_| Keyword::All)]
    #[token("∃", |_| Keyword::Ex)]
    #[token("⊤", |_| Keyword::True)]
    #[token("⊥", |_| Keyword::False)]
    Keyword(Keyword),
    #[regex(r"\(|⟨|〈")]
    LeftParen,
    #[regex(r"\)|⟩|〉")]
    RightParen,
    /// Huth and Ryan put assertions between `(|` and `|)`.
    #[regex(r"\{|\(\||⦇")]
    LeftBrace,
    #[regex(r"\}|\|\)|⦈")]
    RightBrace,
    #[token("[")]
    LeftSquare,
    #[token("]")]
    RightSquare,
    /// The scanner also makes one of the `:=` in `a[i := e]`.
    #[token("↦")]
    MapsTo,
    /// Software Foundations writes `->>` between two assertions.
    #[regex(";|->>")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[regex("::?")]
    Colon,
    #[token("|")]
    Bar,
    /// Parts guarded commands, as `[]` does.
    #[regex("□|▯|⫿|◻|☐|∥")]
    Box,
    #[regex("//|#")]
    LineComment,
    #[regex(r"/\*|\(\*")]
    BlockComment,
    /// Any other character. The scanner makes names and exponents of those that start one.
    #[regex(r"[^\s]", priority = 0)]
    Stray,
    Name,
    /// Stands before a run of raised characters, which a `RightParen` ends.
    Raise,
    EndOfText,
}

impl Kind {
    pub fn ends_operand(self) -> bool {
        matches!(
            self,
            Kind::Name | Kind::Number | Kind::RightParen | Kind::RightSquare
        )
    }
}

/// The reserved words. They may be written in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Skip,
    If,
    Then,
    Else,
    While,
    Do,
    Begin,
    Var,
    End,
    Zero,
    Succ,
    True,
    False,
    Case,
    Of,
    Where,
    All,
    Ex,
}

impl Keyword {
    pub fn of(lowercase: &str) -> Option<Keyword> {
        Some(match lowercase {
            "skip" => Keyword::Skip,
            "if" => Keyword::If,
            "then" => Keyword::Then,
            "else" => Keyword::Else,
            "while" => Keyword::While,
            "do" => Keyword::Do,
            "begin" => Keyword::Begin,
            "var" => Keyword::Var,
            "end" => Keyword::End,
            "zero" => Keyword::Zero,
            "succ" => Keyword::Succ,
            "true" => Keyword::True,
            "false" => Keyword::False,
            "case" => Keyword::Case,
            "of" => Keyword::Of,
            "where" => Keyword::Where,
            "all" => Keyword::All,
            "ex" => Keyword::Ex,
            _ => return None,
        })
    }
}

/// What a name means in other notations. It stays a name wherever that meaning does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cue {
    Operator(Op),
    Not,
    All,
    Ex,
    EndLoop,
    EndIf,
    If,
    ElseIf,
    For,
    To,
    DownTo,
    Step,
    Requires,
    Ensures,
    Invariant,
    Assert,
    Type,
    // The first release knew none of these.
    Break,
    Continue,
    Return,
    Assume,
    Variant,
    Loop,
    Repeat,
    Until,
    Swap,
    /// Later spellings of `EndLoop` and `EndIf`.
    CloseLoop,
    CloseIf,
}

impl Cue {
    pub fn is_recent(self) -> bool {
        use Cue::*;
        matches!(
            self,
            Break
                | Continue
                | Return
                | Assume
                | Variant
                | Loop
                | Repeat
                | Until
                | Swap
                | CloseLoop
                | CloseIf
        )
    }

    pub fn of(lowercase: &str) -> Option<Cue> {
        Some(match lowercase {
            "and" => Cue::Operator(Op::And),
            "or" => Cue::Operator(Op::Or),
            "implies" => Cue::Operator(Op::Implies),
            "iff" => Cue::Operator(Op::Iff),
            "div" => Cue::Operator(Op::Div),
            "mod" => Cue::Operator(Op::Mod),
            "not" => Cue::Not,
            "forall" => Cue::All,
            "exists" => Cue::Ex,
            "od" | "done" | "endwhile" | "endfor" | "wend" => Cue::EndLoop,
            "fi" | "endif" => Cue::EndIf,
            "test" | "ifb" => Cue::If,
            "elif" | "elsif" | "elseif" => Cue::ElseIf,
            "for" => Cue::For,
            "to" => Cue::To,
            "downto" => Cue::DownTo,
            "step" | "by" => Cue::Step,
            "requires" | "require" | "pre" | "precondition" => Cue::Requires,
            "ensures" | "ensure" | "post" | "postcondition" => Cue::Ensures,
            "invariant" | "inv" => Cue::Invariant,
            "assert" => Cue::Assert,
            "int" | "nat" | "long" | "unsigned" => Cue::Type,
            "break" | "exit" => Cue::Break,
            "continue" => Cue::Continue,
            "return" => Cue::Return,
            "assume" => Cue::Assume,
            "variant" | "decreases" => Cue::Variant,
            "loop" => Cue::Loop,
            "endloop" | "enddo" | "end_while" | "end_for" => Cue::CloseLoop,
            "end_if" => Cue::CloseIf,
            "repeat" => Cue::Repeat,
            "until" => Cue::Until,
            "swap" | "exchange" => Cue::Swap,
            _ => return None,
        })
    }
}
