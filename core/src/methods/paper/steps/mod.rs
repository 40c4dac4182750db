//! The words and pictures of the method's steps.

mod comparing;
mod listing;
mod moving;
mod solving;

pub(super) use comparing::{Objection, generalisation};
pub(crate) use comparing::{differences, embedding_check};
pub(in crate::methods) use comparing::{embedding, generalisation_of, renaming};
pub(super) use listing::Listing;
pub(in crate::methods) use listing::Spelling;
pub(super) use moving::{Move, exit, simplification};
pub(super) use solving::{closed_form, definition, final_form};

use crate::prelude::*;
use crate::report::{Fragment, Text};

/// `a`, `a and b`, `a, b and c`.
pub(in crate::methods) fn listed(items: impl IntoIterator<Item = Text>) -> Text {
    let items: Vec<Text> = items.into_iter().collect();
    let count = items.len();
    let mut text = Text::new();
    for (place, item) in items.into_iter().enumerate() {
        match place {
            0 => {}
            _ if place + 1 == count => text.push(Fragment::from(" and ")),
            _ => text.push(Fragment::from(", ")),
        }
        text.extend(item);
    }
    text
}
