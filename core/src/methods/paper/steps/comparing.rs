//! The steps that compare approximations: embedding, generalisation and renaming.

use super::super::alignment::Alignment;
use super::listed;
use crate::embedding::{Derivation, Numerals, derive_coupling};
use crate::generalisation::Generalisation;
use crate::methods::algorithm::Approximations;
use crate::prelude::*;
use crate::program::Loop;
use crate::report::{
    Difference, EmbeddingCheck, EmbeddingChecks, Generalised, Note, Picture, Renaming, Side,
    formula, text,
};
use crate::term::{Name, Sort, Substitution, Term};

/// Why an embedding is not followed by a generalisation.
pub enum Objection {
    NoProgress,
    Loses(Name),
}

pub fn embedding(
    each: &Loop,
    so_far: &Approximations,
    embedded: Option<usize>,
    numerals: Numerals,
    objection: Option<&Objection>,
) -> Note {
    let (later, large) = (so_far.count(), so_far.latest());
    let check = |&earlier: &usize| {
        let small = so_far.get(earlier);
        embedding_check(
            earlier as u32,
            small,
            large,
            derive_coupling(small, large, numerals),
        )
    };
    let checks: Vec<EmbeddingCheck> = so_far.history.iter().rev().map(check).collect();
    let shown = checks
        .iter()
        .position(|check| Some(check.earlier as usize) == embedded)
        .unwrap_or(0);
    let heading = match (embedded, &checks[..]) {
        (Some(earlier), _) => format!("Does ({earlier}) embed in ({later})? Yes"),
        (None, [only]) => format!("Does ({}) embed in ({later})? No", only.earlier),
        (None, _) => format!("Does an earlier approximation embed in ({later})? No"),
    };
    let explanation = match (embedded, objection) {
        (None, _) => text![format!(
            "No earlier shape has come back in ({later}), so the search goes back through the body once more."
        )],
        (Some(earlier), None) => text![format!(
            "Deleting parts of ({later}) leaves the shape of ({earlier}). The same shape has come back, larger, and would go on growing, so the next step generalises."
        )],
        (Some(_), Some(Objection::NoProgress)) => {
            text![format!(
                "Generalising would only rename ({later}), so the search goes back through the body instead."
            )]
        }
        (Some(_), Some(Objection::Loses(name))) => text![
            "Generalising now would lose ",
            name,
            ", which the loop assigns. One more iteration may show better how the terms grow, so the search goes on."
        ],
    };
    let picture = EmbeddingChecks {
        later: later as u32,
        large: formula(large),
        checks,
        shown: shown as u32,
    };
    Note {
        heading,
        explanation,
        span: Some(each.head),
        picture: Picture::Embedding(picture),
    }
}

pub fn embedding_check(
    earlier: u32,
    small: &Term,
    large: &Term,
    derivation: Derivation,
) -> EmbeddingCheck {
    let Derivation {
        couples,
        dives,
        failure,
    } = derivation;
    let explanation = match &failure {
        // A part that lies under a binder cannot be shown on its own.
        Some((part, whole))
            if small.at(part).has_loose_variables() || large.at(whole).has_loose_variables() =>
        {
            text!["The marked part has no counterpart in the other term."]
        }
        Some((part, whole)) => text![
            "The shape of ",
            small.at(part),
            " is found nowhere in ",
            large.at(whole),
            "."
        ],
        None if dives.is_empty() => {
            text!["Every node has a partner in the same place; any variable matches any other."]
        }
        None => text![
            "Every node has a partner, once the marked nodes of the larger term are dived through."
        ],
    };
    EmbeddingCheck {
        earlier,
        small: formula(small),
        holds: failure.is_none(),
        couples,
        dives,
        failure,
        explanation,
    }
}

/// `has_signs` says that the program's numbers may be negative.
pub fn generalisation(
    each: &Loop,
    alignment: &Alignment,
    common: &Generalisation,
    labels: [String; 2],
    lost: Option<&Name>,
    has_signs: bool,
) -> Note {
    let stands_for = |name: &Name| {
        text![
            name,
            " stands for ",
            &common.left[name],
            " or ",
            &common.right[name]
        ]
    };
    let mut explanation = match common.variables.is_empty() {
        true => text!["Keep what the two have in common."],
        false => {
            let opening = text![
                "Keep what the two have in common, and put a new variable where they differ: "
            ];
            let meanings: Vec<_> = common.variables.iter().take(4).map(stands_for).collect();
            [
                opening,
                meanings.join(&crate::report::Fragment::from("; ")),
                text!["."],
            ]
            .concat()
        }
    };
    let mut naturals = common.variables.clone();
    naturals.retain(|name| has_signs && name.sort() == Sort::Nat);
    if !naturals.is_empty() {
        explanation.extend(text![" Nothing negative is put for "]);
        explanation.extend(listed(naturals.iter().map(|name| text![name])));
        explanation.extend(text!["."]);
    }
    let dropped: Vec<&Term> = alignment.dropped.iter().flatten().collect();
    if !dropped.is_empty() {
        let names = listed(dropped.iter().map(|conjunct| text![*conjunct]));
        explanation.extend(
            [
                text![" There is no partner for "],
                names,
                text![", which is left out."],
            ]
            .concat(),
        );
    }
    if let Some(name) = lost {
        explanation.extend(text![
            " Note that ",
            name,
            " has gone, although the loop assigns it."
        ]);
    }
    let heading = format!("Generalise {} and {}", labels[0], labels[1]);
    let [left, right] = [0, 1].map(|side| Side {
        label: labels[side].clone(),
        formula: formula(&alignment.sides[side]),
        dropped: alignment.dropped[side].iter().map(formula).collect(),
    });
    let picture = Generalised {
        left,
        right,
        result: formula(&common.term),
        variables: differences(common),
    };
    Note {
        heading,
        explanation,
        span: Some(each.head),
        picture: Picture::Generalisation(picture),
    }
}

/// The generalisation of the latest approximation and an earlier one, whose conjuncts are in line.
pub fn generalisation_of(
    each: &Loop,
    so_far: &Approximations,
    earlier: usize,
    common: &Generalisation,
) -> Note {
    let alignment = Alignment {
        sides: [so_far.get(earlier).clone(), so_far.latest().clone()],
        dropped: Default::default(),
    };
    let labels = [earlier, so_far.count()].map(|number| format!("({number})"));
    generalisation(each, &alignment, common, labels, None, false)
}

pub fn differences(common: &Generalisation) -> Vec<Difference> {
    let difference = |name: &Name| Difference {
        name: name.to_string(),
        left: formula(&common.left[name]),
        right: formula(&common.right[name]),
        places: common.term.positions(&|part| part.as_var() == Some(name)),
    };
    common.variables.iter().map(difference).collect()
}

pub fn renaming(
    each: &Loop,
    so_far: &Approximations,
    earlier: usize,
    theta: &Substitution,
) -> Note {
    let later = so_far.count();
    let renamed = |name: Name| {
        Some((
            name.to_string(),
            theta
                .get(&name)?
                .as_var()
                .filter(|new| **new != name)?
                .to_string(),
        ))
    };
    Note {
        heading: format!("({later}) is a renaming of ({earlier})"),
        explanation: text![
            "Another pass through the body has given nothing new, so the search stops. ",
            so_far.latest(),
            " is the putative invariant: a good guess, which has yet to be proved."
        ],
        span: Some(each.head),
        picture: Picture::Renaming(Renaming {
            earlier: earlier as u32,
            later: later as u32,
            earlier_formula: formula(so_far.get(earlier)),
            later_formula: formula(so_far.latest()),
            pairs: so_far
                .get(earlier)
                .free_variables()
                .into_iter()
                .filter_map(renamed)
                .collect(),
        }),
    }
}
