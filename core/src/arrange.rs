//! Sorting that is compiled once. The standard sort is compiled anew for each type and key, at some
//! kilobytes of wasm a time, so only inner loops use it directly.

use alloc::vec::Vec;
use core::cmp::Ordering;

pub(crate) trait Arrange<T> {
    /// A stable sort that computes each key once.
    fn arrange_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        for (first, second) in swaps(keys.len(), &|left, right| keys[left].cmp(&keys[right])) {
            self.swap(first, second);
        }
    }
}

/// The swaps that put `count` items in order, given how the items at two places compare.
#[inline(never)]
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&left, &right| compare(left, right));
    let mut swaps = Vec::new();
    for start in 0..count {
        let mut place = start;
        while sources[place] != start {
            swaps.push((place, sources[place]));
            place = core::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = Random::new(4);
        for length in 0..60 {
            let mut ours: Vec<(u64, u32)> = (0..length).map(|tag| (random.below(8), tag)).collect();
            let mut standard = ours.clone();
            ours.arrange_by(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
