//! What the page asks on a student's behalf: worked proofs, hints, and whether a guess is right.

use super::Options;
use super::reading::Loaded;
use super::solution::{Solution, Task};
use super::termination;
use crate::checker::judgements;
use crate::hints::{Attempt, diagnosis, judge_guess};
use crate::methods::Outcome;
use crate::prelude::*;
use crate::program::Program;
use crate::report::{Diagnostic, Hint, Judgement, Picture, Remark, Text, Trace, text};
use crate::syntax::read_assertion;
use crate::term::{Name, Term};

/// Numerals from here on stand for the new variables of a guess while it is read.
const FIRST_STAND_IN: usize = 73_519_001;
const MOST_NEW_VARIABLES: usize = 8;

/// The requirements as the page has shown them: of the user's own invariants or of those that are
/// found, and of the program's being right or of its ending.
pub(super) fn requirements(
    loaded: &Loaded,
    options: &Options,
    is_own: bool,
    is_of_ending: bool,
) -> Vec<Judgement> {
    if is_of_ending {
        let ending = termination::view(loaded, is_own, &|_| {});
        let shown = ending
            .steps
            .into_iter()
            .filter_map(|step| match step.picture {
                Picture::Requirement(judgement) => Some(judgement),
                _ => None,
            });
        return if is_own {
            ending.judgements
        } else {
            shown.collect()
        };
    }
    let task = if is_own {
        Task::Check
    } else {
        Task::Verify(options)
    };
    let solution = Solution::find(loaded, task, Trace::silent());
    let program = (solution.instead.as_ref()).map_or(&loaded.program, |unit| &unit.program);
    match &solution.outcome {
        Outcome::Proved(proved) if !is_own => judgements(program, proved.examination()),
        _ => solution.judgements,
    }
}

/// Heads the invariants that are written in the program.
pub(super) fn remark(loaded: &Loaded, solution: &Solution) -> Remark {
    let mut remark = diagnosis(&loaded.program, solution.verdict(), &solution.judgements);
    in_own_language(loaded, &mut remark.text);
    remark
}

/// The hints about the invariant that is written in this loop.
pub(super) fn hints(loaded: &Loaded, index: usize) -> Vec<Hint> {
    if index >= loaded.program.loops().len() {
        return Vec::new();
    }
    let checked = Solution::find(loaded, Task::Check, Trace::silent());
    let solve = |program: &Program| {
        let task = Task::Verify(&Options::default());
        let found = Solution::of(
            program,
            &loaded.prover,
            loaded.unit(),
            task.into(),
            Trace::silent(),
        );
        match found.outcome {
            Outcome::Proved(proved) => Some(proved.invariants().to_vec()),
            Outcome::Refuted(_) | Outcome::Unknown(_) => None,
        }
    };
    let attempt = Attempt {
        program: &loaded.program,
        prover: &loaded.prover,
        verdict: checked.verdict(),
        judgements: &checked.judgements,
        solve: &solve,
    };
    let mut hints = attempt.hints(index);
    for hint in &mut hints {
        in_own_language(loaded, &mut hint.text);
    }
    hints
}

/// What a student may have to type is said as it would be typed.
fn in_own_language(loaded: &Loaded, text: &mut Text) {
    if loaded.document.is_some() {
        *text = text![loaded.say(text)];
    }
}

/// Judges a guess at the approximation that this step of the derivation arrives at.
pub(super) fn guess(
    loaded: &mut Loaded,
    options: &Options,
    step: u32,
    text: &str,
) -> Result<Remark, Vec<Diagnostic>> {
    let derivation =
        Solution::find(loaded, Task::Verify(options), Trace::new(true, &|_| {})).derivation;
    let mut made = derivation.searches.iter().filter_map(|search| {
        let found = search.approximations.iter().find(|it| it.step == step)?;
        Some((search.loop_index as usize, &found.formula.0))
    });
    let nothing = || {
        vec![Diagnostic::about_whole(
            "This step finds no approximation.".into(),
        )]
    };
    let (index, ours) = made.next().ok_or_else(nothing)?;
    let mut our_names = ours.free_variables();
    our_names.retain(|name| derivation.colours.contains_key(name.as_str()));
    let (guess, names) = read_guess(loaded, index, text)?;
    Ok(judge_guess(
        &loaded.prover,
        (ours, &our_names),
        (&guess, &names),
    ))
}

/// Reads an assertion that may have new variables, and gives those too. No reader would let them
/// pass, so each word that one refuses is read as a numeral, which then becomes the variable.
fn read_guess(
    loaded: &mut Loaded,
    index: usize,
    text: &str,
) -> Result<(Term, Vec<Name>), Vec<Diagnostic>> {
    let is_letter = |letter: char| letter.is_alphanumeric() || "_'′".contains(letter);
    let pieces = |text: &str| {
        let letters = Vec::from_iter(text.chars());
        let runs = letters.chunk_by(|left, right| is_letter(*left) == is_letter(*right));
        Vec::from_iter(runs.map(String::from_iter))
    };
    let (own, words) = (loaded.program.names(), pieces(text));
    let is_new = |word: &&String| {
        word.starts_with(char::is_alphabetic) && own.iter().all(|it| it.as_str() != *word)
    };
    let primed = words
        .iter()
        .filter(is_new)
        .filter(|it| it.contains(['\'', '′']));
    let mut new = distinct(primed.cloned());
    let term = loop {
        let stand_in = |word: &String| match new.iter().position(|it| it == word) {
            Some(place) => (FIRST_STAND_IN + place).to_string(),
            None => word.clone(),
        };
        let read = String::from_iter(words.iter().map(stand_in));
        let Err(errors) = loaded.set_invariant(index, &read) else {
            break loaded.program.written().swap_remove(index);
        };
        // The steps are set in the plain notation, whatever the program's language.
        let plainly = read_assertion(&read, &loaded.program);
        if let Some(found) = plainly.value {
            break found.term;
        }
        let blamed = errors.iter().chain(&plainly.diagnostics).find_map(|error| {
            let word = read.get(error.span.start as usize..error.span.end as usize)?;
            // A longer word is more likely a slip than a new variable.
            let is_short = word.trim_end_matches(char::is_numeric).chars().count() == 1;
            words
                .iter()
                .filter(is_new)
                .find(|it| is_short && *it == word && !new.contains(it))
        });
        match blamed.filter(|_| new.len() < MOST_NEW_VARIABLES) {
            Some(word) => new.push(word.clone()),
            None if new.is_empty() => return Err(errors),
            None => {
                return Err(errors
                    .into_iter()
                    .map(|it| Diagnostic::about_whole(it.message))
                    .collect());
            }
        }
    };
    let sort = loaded.program.numbers.sort();
    let mut names = Vec::from_iter(new.iter().map(|it| Name::of(it, sort)));
    let guess = term.replace(|part| {
        let place = usize::try_from(part.as_num()?)
            .ok()?
            .checked_sub(FIRST_STAND_IN)?;
        names.get(place).map(Term::var)
    });
    names = guess.free_variables();
    names.retain(|name| !own.contains(name));
    Ok((guess, names))
}

#[cfg(test)]
pub(crate) mod testing {
    use super::*;

    /// The requirements of the invariants that are found for a program.
    pub(crate) fn judgements(source: &str) -> Vec<Judgement> {
        let loaded = crate::api::reading::load(source).unwrap();
        let found = requirements(&loaded, &Options::default(), false, false);
        assert!(!found.is_empty(), "{source} is not proved");
        found
    }

    /// The headline and the hints for these invariants, about the loop with this index.
    pub(crate) fn advice(source: &str, invariants: &[&str], index: usize) -> (Remark, Vec<Hint>) {
        let mut loaded = crate::api::reading::load(source).unwrap();
        for (index, invariant) in invariants.iter().enumerate() {
            loaded.set_invariant(index, invariant).unwrap();
        }
        let solution = Solution::find(&loaded, Task::Check, Trace::silent());
        (remark(&loaded, &solution), hints(&loaded, index))
    }

    /// The remark on a guess at an approximation of the first search, counting from 1.
    pub(crate) fn guessed(
        source: &str,
        number: usize,
        text: &str,
    ) -> Result<Remark, Vec<Diagnostic>> {
        let mut loaded = crate::api::reading::load(source).unwrap();
        let options = Options {
            method: crate::Method::Paper,
            ..Options::default()
        };
        let found = Solution::find(&loaded, Task::Verify(&options), Trace::new(true, &|_| {}));
        let step = found.derivation.searches[0].approximations[number - 1].step;
        guess(&mut loaded, &options, step, text)
    }

    /// The requirements on the variants that are found for a program.
    pub(crate) fn of_ending(source: &str) -> Vec<Judgement> {
        let loaded = crate::api::reading::load(source).unwrap();
        requirements(&loaded, &Options::default(), false, true)
    }
}
