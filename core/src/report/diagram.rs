//! An invariant about arrays as a picture: bars that are cut into regions at the index variables.

use super::*;
use crate::prelude::*;

data! {
    /// One loop's invariant, drawn.
    pub(crate) struct Diagram {
        #[serde(rename = "loop")]
        pub loop_index: u32,
        pub line: u32,
        /// An array has a second bar if the order of its cuts varies.
        pub bars: Vec<Bar>,
        /// The conjuncts that are not drawn.
        pub rest: Vec<Formula>,
        pub moments: Vec<Moment>,
    }

    pub(crate) struct Bar {
        pub array: Formula,
        pub cuts: Vec<Cut>,
        pub regions: Vec<Region>,
    }

    /// A boundary between two cells, named by the index of one of them.
    pub(crate) struct Cut {
        pub index: Formula,
        /// Whether it comes after that cell, and not before it.
        pub is_after: bool,
    }

    /// What holds between two cuts.
    pub(crate) struct Region {
        pub from: u32,
        pub to: u32,
        pub labels: Vec<Text>,
    }

    /// The start, a middle turn or the exit.
    pub(crate) struct Moment {
        pub title: &'static str,
        /// By bar, where each cut falls. Neighbours differ by 0, by 1 for one cell, or else by more.
        pub places: Vec<Vec<i32>>,
        /// The same in words.
        pub description: Text,
    }

    /// A bar in one state of a run.
    pub(crate) struct FilledBar {
        pub cells: Vec<String>,
        pub places: Vec<i32>,
        /// The regions of which something false is said.
        pub broken: Vec<u32>,
    }
}

impl Bar {
    /// The regions that are not empty where the cuts fall at these places, each with its ends.
    pub fn regions_at(&self, places: &[i32]) -> Vec<(i32, i32, &Region)> {
        let placed =
            |region: &'_ Region| (places[region.from as usize], places[region.to as usize]);
        let regions = self.regions.iter().map(|region| (placed(region), region));
        (regions.filter(|((from, to), _)| from < to))
            .map(|((from, to), region)| (from, to, region))
            .collect()
    }
}
