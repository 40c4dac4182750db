//! The laws, in the order in which they are proved.

use super::Entry;
use super::Plan::{Descend, Distil, Induct, Rewrite};
use super::Split::{Cases, Shape};

macro_rules! laws {
    ($($name:ident: $title:literal, $source:literal, $plan:expr;)*) => {
        /// A law of the operators. An earlier law is the lesser.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Law {
            $($name,)*
        }

        impl Law {
            pub const ALL: &[Law] = &[$(Law::$name,)*];

            pub(super) fn entry(self) -> &'static Entry {
                use Law::*;
                const ENTRIES: &[Entry] = &[$(Entry {
                    name: stringify!($name),
                    title: $title,
                    source: $source,
                    plan: $plan,
                },)*];
                &ENTRIES[self as usize]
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
        Induct("a", &[], &[AddZero, AddSucc]);
    AddSwaps: "Two summands may change places", "a + (b + c) = b + (a + c)",
        Induct("a", &[], &[AddSucc]);

    ZeroMul: "Zero times anything is zero", "0 * a = 0", Distil;
    MulZero: "Anything times zero is zero", "a * 0 = 0", Distil;
    OneMul: "One times a number is that number", "1 * a = a", Distil;
    MulOne: "Multiplying by one changes nothing", "a * 1 = a", Distil;
    MulSucc: "Multiplying by a successor adds one more copy", "a * Succ b = a + a * b",
        Induct("a", &[], &[AddSwaps]);
    MulCommutes: "Multiplication is commutative", "a * b = b * a",
        Induct("a", &[], &[MulZero, MulSucc]);
    AddMul: "A sum is multiplied term by term", "(a + b) * c = a * c + b * c",
        Induct("a", &[], &[AddAssociates]);
    MulDistributes: "Multiplication distributes over addition", "a * (b + c) = a * b + a * c",
        Induct("a", &[], &[AddAssociates, AddSwaps]);
    MulAssociates: "Multiplication is associative", "(a * b) * c = a * (b * c)",
        Induct("a", &[], &[AddMul]);
    MulSwaps: "Two factors may change places", "a * (b * c) = b * (a * c)",
        Induct("a", &[], &[MulZero, MulDistributes]);

    SubZero: "Subtracting zero changes nothing", "a - 0 = a", Distil;
    SubSub: "Two subtractions are one subtraction of the sum", "(a - b) - c = a - (b + c)", Distil;
    AddCancels: "Subtracting the first summand leaves the second", "(a + b) - a = b", Distil;
    AddSub: "Subtraction undoes addition", "(a + b) - b = a",
        Rewrite(&[], &[AddCommutes, AddCancels]);
    SubStops: "Subtraction stops at zero", "a <= b => a - b = 0", Distil;
    SubRestores: "Addition undoes a subtraction that did not stop at zero",
        "~(a < b) => b + (a - b) = a", Distil;
    SumNotBelow: "A sum is not below its first summand", "~(a + b < a)", Distil;
    BelowSucc: "A number is below its successor", "a < Succ a", Distil;
    LtSucc: "A strict upper bound may grow by one", "a < b => a < Succ b", Distil;
    SubBounded: "A difference is at most what it was taken from", "a - b < Succ a",
        Induct("b", &[Shape("a")], &[BelowSucc, LtSucc]);
    SubDescends: "Subtracting something leaves less", r"b > 0 /\ ~(a < b) => a - b < a",
        Rewrite(&[Shape("b"), Shape("a")], &[SubBounded]);

    PowZero: "A power with exponent zero is one", "a ^ 0 = 1", Distil;
    PowOne: "A power with exponent one is its base", "a ^ 1 = a", Distil;
    PowAdd: "Exponents add when powers are multiplied", "a ^ (m + n) = a ^ m * a ^ n",
        Induct("m", &[], &[AddZero, MulAssociates]);
    PowMul: "Exponents multiply in a power of a power", "a ^ (m * n) = (a ^ m) ^ n",
        Induct("n", &[], &[MulZero, MulSucc, PowAdd]);
    MulPow: "A product is raised factor by factor", "(a * b) ^ n = a ^ n * b ^ n",
        Induct("n", &[], &[MulAssociates, MulSwaps]);

    OnePow: "Every power of one is one", "1 ^ n = 1", Induct("n", &[], &[AddZero]);
    ZeroPow: "Every other power of zero is zero", "n > 0 => 0 ^ n = 0", Distil;

    OrderTotal: "Any two numbers compare", r"a <= b \/ b <= a", Distil;
    OrderTransitive: "Order is transitive", r"a <= b /\ b <= c => a <= c", Distil;
    OrderDiscrete: "Less means less by at least one", "a < b <=> a + 1 <= b", Distil;
    NonZeroPositive: "A number other than zero is positive", "~(a = 0) => a > 0", Distil;
    BoundPositive: "Only a positive number has another below it", "r < d => d > 0", Distil;
    AtLeastOne: "At least one is positive", "1 <= a <=> a > 0", Distil;
    AddKeepsEquality: "A common summand cancels", "c + a = c + b <=> a = b", Distil;
    AddKeepsOrder: "A common summand does not affect order", "c + a <= c + b <=> a <= b", Distil;
    SumAtLeast: "A sum is at least its first summand", "a <= a + b", Distil;
    LeSucc: "An upper bound may grow by one", "a <= b => a <= Succ b", Distil;
    LeWidens: "An upper bound may grow", "a <= b => a <= c + b", Induct("c", &[], &[LeSucc]);
    LtWidens: "A strict upper bound may grow", "a < b => a < c + b", Induct("c", &[], &[LtSucc]);
    AddLe: "Inequalities add up", r"a <= b /\ c <= d => a + c <= b + d",
        Induct("a", &[Shape("b")], &[LeWidens, LeSucc]);
    AddLt: "Strict inequalities add up", r"a < b /\ c < d => a + c < b + d",
        Induct("a", &[Shape("b")], &[LtWidens, LtSucc]);
    MulKeepsOrder: "A common factor keeps order", "a <= b => c * a <= c * b",
        Induct("c", &[], &[AddLe]);
    MulLe: "Inequalities multiply", r"a <= b /\ c <= d => a * c <= b * d",
        Induct("a", &[Shape("b")], &[AddLe]);
    MulLt: "Strict inequalities multiply", r"a < b /\ c < d => a * c < b * d",
        Induct("a", &[Shape("b"), Shape("d")], &[AddLt]);
    MulPositive: "A product of positive numbers is positive", r"a > 0 /\ b > 0 => a * b > 0",
        Rewrite(&[Shape("a"), Shape("b")], &[]);
    MulAtLeast: "A positive factor makes nothing smaller", "b > 0 => a <= a * b",
        Rewrite(&[Shape("b")], &[MulSucc, SumAtLeast]);
    SumExceeds: "A sum exceeds by two what both parts exceed",
        r"n < a /\ n < b => Succ n < b + a", Rewrite(&[Shape("b")], &[LtWidens]);
    MulExceeds: "A factor above one makes a number larger", r"a > 1 /\ n < b => Succ n < a * b",
        Rewrite(&[Shape("a"), Shape("a'")], &[AddCommutes, LtWidens, SumExceeds]);
    PowPositive: "A power of a positive number is positive", "a > 0 => a ^ n > 0",
        Induct("n", &[], &[MulPositive]);
    PowExceeds: "A power outgrows its exponent", "a > 1 => n < a ^ n",
        Induct("n", &[], &[MulExceeds]);
    PowAtLeast: "A power is at least its base", "n > 0 => a <= a ^ n",
        Rewrite(&[Shape("n"), Cases("a = 0")], &[NonZeroPositive, PowPositive, MulAtLeast]);
    ExponentLe: "A power grows with its exponent", r"a > 0 /\ m <= n => a ^ m <= a ^ n",
        Induct("m", &[Shape("n")], &[AtLeastOne, MulPositive, PowPositive, MulKeepsOrder]);
    BaseLe: "A power grows with its base", "a <= b => a ^ n <= b ^ n", Induct("n", &[], &[MulLe]);
    BaseLt: "A power grows strictly with its base", r"a < b /\ n > 0 => a ^ n < b ^ n",
        Induct("n", &[Cases("n' = 0")], &[MulOne, NonZeroPositive, MulLt]);

    DivZero: "Dividing by zero gives zero", "a / 0 = 0", Distil;
    ModZero: "Dividing by zero leaves everything", "a % 0 = a", Distil;
    QuotientSmall: "A number below the divisor has quotient zero", "a < d => a / d = 0",
        Rewrite(&[Shape("d")], &[]);
    RemainderSmall: "A number below the divisor is its own remainder", "a < d => a % d = a",
        Rewrite(&[Shape("d")], &[]);
    QuotientLarge: "Taking the divisor away lowers the quotient by one",
        r"d > 0 /\ ~(a < d) => a / d = Succ ((a - d) / d)", Rewrite(&[Shape("d")], &[]);
    RemainderLarge: "Taking the divisor away keeps the remainder",
        "~(a < d) => a % d = (a - d) % d", Rewrite(&[Shape("d")], &[]);
    QuotientShift: "Whole divisors add to the quotient", "d > 0 => (d * q + a) / d = q + a / d",
        Induct("q", &[], &[MulZero, MulSucc, AddAssociates, AddCancels, SumNotBelow, QuotientLarge]);
    RemainderShift: "Whole divisors leave the remainder alone", "(d * q + a) % d = a % d",
        Induct("q", &[], &[MulZero, MulSucc, AddAssociates, AddCancels, SumNotBelow, RemainderLarge]);
    RemainderBounded: "A remainder is below its divisor", "d > 0 => a % d < d",
        Descend("a", &[Cases("a < d")], &[SubDescends, RemainderSmall, RemainderLarge]);
    DivisionRestores: "Quotient and remainder give the number back", "d * (a / d) + a % d = a",
        Descend("a", &[Cases("d = 0"), Cases("a < d")], &[
            MulZero, MulSucc, AddAssociates, SubRestores, SubDescends, NonZeroPositive,
            QuotientSmall, RemainderSmall, QuotientLarge, RemainderLarge,
        ]);
    QuotientUnique: "The quotient counts the whole divisors", "r < d => (d * q + r) / d = q",
        Rewrite(&[], &[AddZero, BoundPositive, QuotientSmall, QuotientShift]);
    RemainderUnique: "The remainder is what the whole divisors leave",
        "r < d => (d * q + r) % d = r", Rewrite(&[], &[RemainderSmall, RemainderShift]);
    QuotientRemainder: "Quotient and remainder combine",
        r"r < d => (x % d = r /\ x / d = q <=> x = d * q + r)",
        Rewrite(&[Cases("x = d * q + r"), Cases("x % d = r"), Cases("x / d = q")], &[
            QuotientUnique, RemainderUnique, DivisionRestores,
        ]);
    DivisorAdded: "Adding the divisor keeps the remainder", "(d + a) % d = a % d",
        Rewrite(&[], &[AddCancels, SumNotBelow, RemainderLarge]);
    SummandLarge: "Taking the divisor from a summand keeps the remainder",
        "~(a < d) => (a + b) % d = ((a - d) + b) % d",
        Rewrite(&[Cases("d + (a - d) = a")], &[
            SubRestores, AddCancels, AddAssociates, DivisorAdded,
        ]);
    SummandRemainder: "A summand may be replaced by its remainder",
        "(a % d + b) % d = (a + b) % d",
        Descend("a", &[Cases("d = 0"), Cases("a < d")], &[
            SubDescends, NonZeroPositive, RemainderSmall, RemainderLarge, SummandLarge,
        ]);
    AddMultiple: "Adding a multiple of the divisor keeps the remainder",
        "b % d = 0 => (b + a) % d = a % d", Rewrite(&[], &[SummandRemainder]);
    SubMultiple: "Subtracting a multiple of the divisor keeps the remainder",
        r"b % d = 0 /\ ~(a < b) => (a - b) % d = a % d",
        Rewrite(&[Cases("b + (a - b) = a")], &[SubRestores, AddCancels, AddMultiple]);
    ModMultiple: "Reducing by a multiple of the divisor keeps the remainder",
        "b % d = 0 => a % b % d = a % d",
        Descend("a", &[Cases("b = 0"), Cases("a < b")], &[
            SubDescends, NonZeroPositive, RemainderSmall, RemainderLarge, SubMultiple,
        ]);
    FactorLarge: "Taking the divisor from a factor keeps the remainder",
        "~(a < d) => (a * b) % d = ((a - d) * b) % d",
        Rewrite(&[Cases("d + (a - d) = a")], &[SubRestores, AddCancels, AddMul, RemainderShift]);
    FactorRemainder: "A factor may be replaced by its remainder", "(a % d * b) % d = (a * b) % d",
        Descend("a", &[Cases("d = 0"), Cases("a < d")], &[
            SubDescends, NonZeroPositive, RemainderSmall, RemainderLarge, FactorLarge,
        ]);
    MulCongruent: "Factors with the same remainder give the same remainder",
        "b % d = c % d => (a * b) % d = (a * c) % d", Rewrite(&[], &[MulCommutes, FactorRemainder]);
    BaseRemainder: "A base may be replaced by its remainder", "(a % d) ^ n % d = a ^ n % d",
        Induct("n", &[], &[FactorRemainder, MulCongruent]);
}
