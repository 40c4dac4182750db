//! The folding of names, held against a full implementation of NFKC.

use crate::prelude::*;
use crate::syntax::spelling::{fold, refused};
use crate::syntax::testing::term;
use unicode_ident::is_xid_continue;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

/// Whether the name is accepted. If so, it must be in NFKC.
#[track_caller]
fn check(name: &str) -> bool {
    let folded = fold(name);
    let is_accepted = refused(&folded).is_none();
    if is_accepted {
        let normal: String = name.nfkc().collect();
        assert_eq!(folded, normal, "{}", name.escape_unicode());
    }
    is_accepted
}

fn characters() -> impl Iterator<Item = char> {
    (char::MIN..=char::MAX).filter(|each| is_xid_continue(*each))
}

#[test]
fn every_character_is_folded_or_refused_whether_whole_or_in_parts() {
    let mut accepted = 0;
    for character in characters() {
        accepted += usize::from(check(&character.to_string()));
        let parts: Vec<char> = character.nfd().collect();
        for split in 1..parts.len() {
            let start = parts[..split].iter().copied().nfc();
            check(&String::from_iter(start.chain(parts[split..].to_vec())));
        }
    }
    assert!(accepted > 130_000, "{accepted}");
}

#[test]
fn no_accepted_marks_change_places_or_join_the_wrong_letter() {
    let is_mark = |each: &char| canonical_combining_class(*each) != 0;
    let marks: Vec<char> = characters().filter(is_mark).collect();
    let mut accepted = 0;
    for first in &marks {
        for letter in characters().take_while(|each| *each < '\u{500}') {
            accepted += usize::from(check(&format!("{letter}{first}")));
        }
        for second in &marks {
            accepted += usize::from(check(&format!("a{first}{second}")));
        }
    }
    assert!(accepted > 200, "{accepted}");
}

#[test]
fn pasted_names_are_the_typed_ones() {
    for (pasted, typed) in [
        ("𝑥𝟏 + 𝐍 + ℎ + ℓ", "x1 + N + h + l"),
        ("ｓｕｍ１ + x₀ + aᵢ", "sum1 + x0 + ai"),
        ("ﬁrst + diﬀ", "first + diff"),
        ("µ + 𝛼 + 𝜙", "μ + α + φ"),
        ("gro\u{308}ße + 𝑒\u{301} + и\u{306}", "größe + é + й"),
    ] {
        assert_eq!(term(pasted).to_string(), typed);
    }
}

#[test]
fn ordinary_words_of_many_scripts_are_names() {
    let words = "tổng łódź άθροισμα счёт գումար סכום مجموع संख्या अंकों যোগ கூட்டல் ผู้ จำนวน ჯამი 합계 ごうけい 总和";
    for word in words.split(' ') {
        assert!(check(word), "{word}");
    }
}

#[test]
fn letters_that_look_like_a_prime_or_a_factorial_are_refused() {
    for name in ["x\u{2b9}", "x\u{2bc}", "n\u{1c3}"] {
        assert!(!check(name), "{name}");
    }
}
