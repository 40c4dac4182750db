//! The laws, in the order in which they are proved.

use super::Entry;
use super::Plan::{Distil, Split};
use super::Split::{Cases, Descend, Induct, Shape};

macro_rules! laws {
    ($($name:ident: $title:literal, $source:literal, $plan:expr;)*) => {
        /// A law of the operators. An earlier law is the lesser.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Law {
            $($name,)*
        }

        impl Law {
            pub const ALL: &[Law] = &[$(Law::$name,)*];

            pub(super) fn entry(self) -> Entry {
                use Law::*;
                match self {
                    $($name => Entry {
                        name: stringify!($name),
                        title: $title,
                        source: $source,
                        plan: $plan,
                    },)*
                }
            }
        }
    };
}

laws! {
    AndAssociates: "Conjunction is associative", r"(p /\ q) /\ r <=> p /\ (q /\ r)", Distil;
    OrAssociates: "Disjunction is associative", r"(p \/ q) \/ r <=> p \/ (q \/ r)", Distil;
    NotNot: "Two negations cancel", "~(~p) <=> p", Distil;
    NotAnd: "A conjunction fails when either part does", r"~(p /\ q) <=> ~p \/ ~q", Distil;
    NotOr: "A disjunction fails when both parts do", r"~(p \/ q) <=> ~p /\ ~q", Distil;
    NotImplies: "An implication fails when only its premise holds",
        r"~(p => q) <=> p /\ ~q", Distil;

    EqReflexive: "A number equals itself", "a = a", Distil;
    NotLt: "Not less is at least", "~(a < b) <=> a >= b", Distil;
    NotLe: "Not at most is greater", "~(a <= b) <=> a > b", Distil;
    NotGt: "Not greater is at most", "~(a > b) <=> a <= b", Distil;
    NotGe: "Not at least is less", "~(a >= b) <=> a < b", Distil;
    NotEq: "Not equal is different", "~(a = b) <=> a <> b", Distil;
    NotNe: "Not different is equal", "~(a <> b) <=> a = b", Distil;
    Antisymmetry: "At most and at least is equal", r"a <= b /\ a >= b <=> a = b", Distil;
    BoundsMeet: "Bounds that meet give an equation",
        r"a < b /\ a + 1 >= b <=> a + 1 = b", Distil;

    ZeroAdd: "Adding to zero changes nothing", "0 + a = a", Distil;
    AddZero: "Adding zero changes nothing", "a + 0 = a", Distil;
    AddSucc: "A successor moves out of a sum", "a + Succ b = Succ (a + b)", Distil;
    AddAssociates: "Addition is associative", "(a + b) + c = a + (b + c)", Distil;
    AddCommutes: "Addition is commutative", "a + b = b + a",
        Split(&[Induct("a")], &[AddZero, AddSucc]);
    AddSwaps: "Two summands may change places", "a + (b + c) = b + (a + c)",
        Split(&[Induct("a")], &[AddSucc]);

    ZeroMul: "Zero times anything is zero", "0 * a = 0", Distil;
    MulZero: "Anything times zero is zero", "a * 0 = 0", Distil;
    OneMul: "One times a number is that number", "1 * a = a", Distil;
    MulOne: "Multiplying by one changes nothing", "a * 1 = a", Distil;
    MulSucc: "Multiplying by a successor adds one more copy", "a * Succ b = a + a * b",
        Split(&[Induct("a")], &[AddSwaps]);
    MulCommutes: "Multiplication is commutative", "a * b = b * a",
        Split(&[Induct("a")], &[MulZero, MulSucc]);
    AddMul: "A sum is multiplied term by term", "(a + b) * c = a * c + b * c",
        Split(&[Induct("a")], &[AddAssociates]);
    MulDistributes: "Multiplication distributes over addition", "a * (b + c) = a * b + a * c",
        Split(&[Induct("a")], &[AddAssociates, AddSwaps]);
    MulAssociates: "Multiplication is associative", "(a * b) * c = a * (b * c)",
        Split(&[Induct("a")], &[AddMul]);
    MulSwaps: "Two factors may change places", "a * (b * c) = b * (a * c)",
        Split(&[Induct("a")], &[MulZero, MulDistributes]);

    SubZero: "Subtracting zero changes nothing", "a - 0 = a", Distil;
    SubSub: "Two subtractions are one subtraction of the sum", "(a - b) - c = a - (b + c)", Distil;
    AddCancels: "Subtracting the first summand leaves the second", "(a + b) - a = b", Distil;
    AddSub: "Subtraction undoes addition", "(a + b) - b = a",
        Split(&[], &[AddCommutes, AddCancels]);
    SubRestores: "Addition undoes a subtraction that did not stop at zero",
        "~(a < b) => b + (a - b) = a", Distil;
    SumNotBelow: "A sum is not below its first summand", "~(a + b < a)", Distil;
    SubBounded: "A difference is at most what it was taken from", "a - b < Succ a", Distil;
    SubDescends: "Subtracting something leaves less", r"~(b = 0) /\ ~(a < b) => a - b < a",
        Split(&[Shape("b"), Shape("a")], &[SubBounded]);

    PowZero: "A power with exponent zero is one", "a ^ 0 = 1", Distil;
    PowOne: "A power with exponent one is its base", "a ^ 1 = a", Distil;
    PowAdd: "Exponents add when powers are multiplied", "a ^ (m + n) = a ^ m * a ^ n",
        Split(&[Induct("m")], &[AddZero, MulAssociates]);
    PowMul: "Exponents multiply in a power of a power", "a ^ (m * n) = (a ^ m) ^ n",
        Split(&[Induct("n")], &[MulZero, MulSucc, PowAdd]);
    MulPow: "A product is raised factor by factor", "(a * b) ^ n = a ^ n * b ^ n",
        Split(&[Induct("n")], &[MulAssociates, MulSwaps]);

    BoundNotZero: "Nothing is below zero", "r < d => ~(d = 0)", Distil;
    QuotientSmall: "A number below the divisor has quotient zero", "a < d => a / d = 0",
        Split(&[Shape("d")], &[]);
    RemainderSmall: "A number below the divisor is its own remainder", "a < d => a % d = a",
        Split(&[Shape("d")], &[]);
    QuotientLarge: "Taking the divisor away lowers the quotient by one",
        r"~(d = 0) /\ ~(a < d) => a / d = Succ ((a - d) / d)", Split(&[Shape("d")], &[]);
    RemainderLarge: "Taking the divisor away keeps the remainder",
        "~(a < d) => a % d = (a - d) % d", Split(&[Shape("d")], &[]);
    QuotientUnique: "The quotient counts the whole divisors", "r < d => (d * q + r) / d = q",
        Split(&[Induct("q")], &[
            MulZero, MulSucc, AddAssociates, AddCancels, SumNotBelow, BoundNotZero,
            QuotientSmall, QuotientLarge,
        ]);
    RemainderUnique: "The remainder is what the whole divisors leave",
        "r < d => (d * q + r) % d = r",
        Split(&[Induct("q")], &[
            MulZero, MulSucc, AddAssociates, AddCancels, SumNotBelow,
            RemainderSmall, RemainderLarge,
        ]);
    RemainderBounded: "A remainder is below its divisor", "~(d = 0) => a % d < d",
        Split(&[Descend("a"), Cases("a < d")], &[SubDescends, RemainderSmall, RemainderLarge]);
    DivisionRestores: "Quotient and remainder give the number back", "d * (a / d) + a % d = a",
        Split(&[Descend("a"), Cases("d = 0"), Cases("a < d")], &[
            MulZero, MulSucc, AddAssociates, SubRestores, SubDescends,
            QuotientSmall, RemainderSmall, QuotientLarge, RemainderLarge,
        ]);
    QuotientRemainder: "Quotient and remainder combine",
        r"r < d => (x % d = r /\ x / d = q <=> x = d * q + r)",
        Split(&[Cases("x = d * q + r"), Cases("x % d = r"), Cases("x / d = q")], &[
            QuotientUnique, RemainderUnique, DivisionRestores,
        ]);
}
