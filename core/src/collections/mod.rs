//! Ordered collections that compile to little code.
//!
//! The standard B-trees and sorts are compiled anew for each type, at several kilobytes of wasm a
//! time. Ours are sorted vectors, which are also quicker at the sizes that the engine meets.
//! Adding one item moves those after it, so a table that grows with the text, one item at a time,
//! is a standard B-tree.

mod arrange;
mod map;
mod set;

pub(crate) use arrange::Arrange;
pub(crate) use map::Map;
pub(crate) use set::Set;

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Past this many items, sorting them once is quicker than putting each in its place.
const MANY: usize = 1000;
/// Up to this many, comparing each with each is quicker than keeping them in order.
const FEW: usize = 40;

/// The items in order of first occurrence, each once.
pub(crate) fn distinct<T: Ord + Clone>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    drop_repeats(&mut items);
    items
}

fn drop_repeats<T: Ord + Clone>(items: &mut Vec<T>) {
    if items.len() > MANY {
        let compare = |left: usize, right: usize| items[left].cmp(&items[right]);
        let mut is_first = firsts(items.len(), &compare).into_iter();
        return items.retain(|_| is_first.next() == Some(true));
    }
    if items.len() > FEW {
        let mut seen = Set::new();
        return items.retain(|item| seen.insert(item.clone()));
    }
    let mut kept = 0;
    for place in 0..items.len() {
        if !items[..kept].contains(&items[place]) {
            items.swap(kept, place);
            kept += 1;
        }
    }
    items.truncate(kept);
}

/// By place, whether no earlier item is equal.
fn firsts(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<bool> {
    let mut places = Vec::from_iter(0..count);
    places.arrange_with(|left, right| compare(*left, *right));
    let mut is_first = alloc::vec![true; count];
    for pair in places.windows(2) {
        is_first[pair[1]] = compare(pair[0], pair[1]).is_ne();
    }
    is_first
}

/// Binary search that stops at the first match, since keys such as terms are dear to compare.
fn search<T>(items: &[T], compare: impl Fn(&T) -> Ordering) -> Result<usize, usize> {
    let (mut start, mut end) = (0, items.len());
    while start < end {
        let middle = start.midpoint(end);
        match compare(&items[middle]) {
            Ordering::Less => start = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => end = middle,
        }
    }
    Err(start)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::collections::{BTreeMap, BTreeSet};
    use proptest::prelude::*;

    #[test]
    fn many_items_at_once_agree_with_the_standard_ones() {
        let entries = || (0..3 * MANY).map(|tag| (tag * 7919 % 2003, tag));
        let keys = || entries().map(|(key, _)| key);
        let standard = BTreeMap::from_iter(entries());
        assert!(Map::from_iter(entries()).iter().eq(&standard));
        assert!(Set::from_iter(keys()).iter().eq(standard.keys()));
        assert_eq!(distinct(keys()), Vec::from_iter(keys().take(2003)));
        for count in [FEW, FEW + 1] {
            assert_eq!(distinct((0..count).map(|key| key * 2 % 5)), [0, 2, 4, 1, 3]);
        }
    }

    proptest! {
        #[test]
        fn maps_and_sets_agree_with_the_standard_ones(changes: Vec<(bool, u8, u8)>) {
            let (mut map, mut standard_map) = (Map::new(), BTreeMap::new());
            let (mut set, mut standard_set) = (Set::new(), BTreeSet::new());
            for (removes, key, value) in changes {
                let key = key % 24;
                if removes {
                    assert_eq!(map.remove(&key), standard_map.remove(&key));
                    assert_eq!(set.remove(&key), standard_set.remove(&key));
                } else {
                    assert_eq!(map.insert(key, value), standard_map.insert(key, value));
                    assert_eq!(set.insert(key), standard_set.insert(key));
                }
                let other = value % 24;
                assert_eq!(set.contains(&other), standard_set.contains(&other));
                assert_eq!(map.get(&other), standard_map.get(&other));
                assert_eq!(map.entry(key / 2).or_insert(1), standard_map.entry(key / 2).or_insert(1));
                assert!(map.range(other..other + 5).eq(standard_map.range(other..other + 5)));
                assert!(map.iter().eq(&standard_map) && set.iter().eq(&standard_set));
            }
        }
    }
}
