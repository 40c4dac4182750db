//! A run on paper. The steps become a list of blocks, which each markup then writes in its own way.

mod document;
mod latex;
mod markdown;
mod pictures;
mod steps;
mod worked;

pub(crate) use latex::latex;
pub(crate) use markdown::markdown;
pub(crate) use steps::Handout;
pub use steps::Part;
