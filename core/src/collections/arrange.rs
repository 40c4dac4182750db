//! Stable sorting that is compiled once.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Up to this length, moving each item back to its place is quickest.
const SHORT: usize = 12;

pub(crate) trait Arrange<T> {
    fn arrange_with(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange(&mut self)
    where
        T: Ord;

    /// Computes each key once.
    fn arrange_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_with(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let swaps = swaps(self.len(), &|left, right| {
                compare(&self[left], &self[right])
            });
            return swap_all(self, swaps);
        }
        for mut place in 1..self.len() {
            while place > 0 && compare(&self[place - 1], &self[place]).is_gt() {
                self.swap(place - 1, place);
                place -= 1;
            }
        }
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_with(T::cmp);
    }

    fn arrange_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        swap_all(
            self,
            swaps(keys.len(), &|left, right| keys[left].cmp(&keys[right])),
        );
    }
}

fn swap_all<T>(items: &mut [T], swaps: Vec<(usize, usize)>) {
    for (first, second) in swaps {
        items.swap(first, second);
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
            let mut compared = ours.clone();
            ours.arrange_by(|item| item.0);
            compared.arrange_with(|left, right| left.0.cmp(&right.0));
            standard.sort_by_key(|item| item.0);
            assert_eq!([&ours, &compared], [&standard; 2]);
        }
    }
}
