//! The reader's laws on texts that are a few words away from a valid one.

use super::generate::Choices;
use crate::prelude::*;
use crate::syntax::laws::check_reader;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Short texts, so that a change often leaves them valid. Spaces divide them into pieces.
const TEXTS: [&str; 12] = [
    "{ n > 0 } x := 0 ; WHILE x < n DO { x <= n } BEGIN VAR t ; x := x + t END { x = n }",
    "while x < n do \n if a = b then x := 1 else y := 2 fi \n x , y := y , x \n od { 0 <= x < n }",
    "for ( int i = 0 ; i < n ; i ++ ) { s += i ; } { s == n ! }",
    "for i := 1 to n step 2 do invariant s > 0 \n s *= i end for ensures even s",
    "if ( a ) { x = 1 } else if ( b > 0 ) x = 2 ; else { } { f x WHERE f a = a > 0 }",
    "requires n > 0 requires ALL k . k > n \n assert x > 0 ; SKIP {{ x ² > 0 }}",
    "f ( a , b ) = g 1 WHERE f a b = a ; g = \\ x . x",
    "( λ x . x ^ 2 ) ( max a b ) mod 2 < fib ( n ) ! and not p",
    "CASE n OF Zero -> p | Succ m -> IF p THEN m = 0 ELSE EX k . k = m",
    "twice Succ ( c WHERE c = k ) > 0 WHERE twice f x = f ( f x )",
    "BEGIN VAR x ; x := f x ; BEGIN VAR x f ; y := x END END { f x = c } WHERE f a = a + x ; c = 1",
    "x := 1 // one \n \n /* two */ y := 2 (* three *) # four \n { x < y } // five",
];

fn mutated(choices: &mut Choices) -> String {
    let draw = |choices: &mut Choices| -> Vec<&str> {
        TEXTS[choices.below(TEXTS.len())].split(' ').collect()
    };
    let mut pieces = draw(choices);
    for _ in 0..=choices.below(3) {
        let other = draw(choices);
        let from = choices.below(other.len());
        let put = other[from..].iter().take(choices.below(4));
        let start = choices.below(pieces.len() + 1);
        let end = pieces.len().min(start + choices.below(3));
        pieces.splice(start..end, put.copied());
    }
    pieces.join(" ")
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_readers_laws_hold(batch in proptest::collection::vec(any::<[u8; 20]>(), 0..100)) {
        for bytes in batch {
            let text = mutated(&mut Choices(bytes.iter()));
            prop_assert!(std::panic::catch_unwind(|| check_reader(text.as_bytes())).is_ok(), "{}", text);
        }
    }
}
