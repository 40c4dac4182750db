//! Functions that mean the same wherever people verify C, whether or not the text defines them.

use super::scan::is_among;

pub(super) fn is_assertion(word: &str) -> bool {
    is_among(
        word,
        "assert Assert ASSERT sassert static_assert __VERIFIER_assert __CPROVER_assert __ESBMC_assert klee_assert",
    )
}

pub(super) fn is_assumption(word: &str) -> bool {
    is_among(
        word,
        "assume Assume ASSUME assume_abort_if_not __VERIFIER_assume __CPROVER_assume __ESBMC_assume \
         __builtin_assume klee_assume",
    )
}

/// Reaching a call of it is a failure.
pub(super) fn is_failure(word: &str) -> bool {
    is_among(word, "reach_error __VERIFIER_error __assert_fail errorFn")
}

pub(super) fn is_check(word: &str) -> bool {
    is_assertion(word) || is_assumption(word) || is_failure(word)
}

/// A run that calls it ends, and has nothing to answer for.
pub(super) fn is_exit(word: &str) -> bool {
    is_among(word, "exit abort _exit _Exit quit sys.exit System.exit")
}

/// Its name says that it gives any value.
pub(super) fn is_choice(word: &str) -> bool {
    let signs = ["nondet", "unknown", "choose", "choice"];
    signs.iter().any(|sign| word.contains(sign))
}

pub(super) fn is_printing(word: &str) -> bool {
    is_among(
        word,
        "print println printf puts putchar fprintf fflush printint printbool flush \
         System.out.print System.out.println System.out.printf System.err.println",
    )
}
