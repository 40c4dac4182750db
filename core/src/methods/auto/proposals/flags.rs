//! What a variable that holds a truth value may stand for.

use super::Proposer;
use crate::methods::auto::pool::Origin;
use crate::methods::shapes::atoms;
use crate::prelude::*;
use crate::term::{Op, Term};

const MOST_FLAGS: usize = 6;

impl Proposer<'_> {
    /// Each flag by itself, and as the outcome of a test, of a goal or of another flag.
    pub fn flags(&mut self) {
        let (here, mut meanings) = (self.here, self.here.tests());
        meanings.extend(here.goals.iter().flat_map(atoms));
        meanings.extend(self.parities());
        meanings.extend(self.departures());
        meanings.extend(here.flags());
        let meanings = distinct(meanings);
        for flag in here.flags().into_iter().take(MOST_FLAGS) {
            if self.offer(flag.clone(), Origin::Flag) || self.offer(flag.negated(), Origin::Flag) {
                continue;
            }
            for meaning in meanings
                .iter()
                .filter(|it| !it.contains(|part| *part == flag))
            {
                for meaning in [meaning.clone(), meaning.negated()] {
                    self.offer(Term::binary(Op::Iff, flag.clone(), meaning), Origin::Flag);
                }
            }
        }
    }
}
