//! Seeded choices, and which seeds to try.

use std::env;
use std::ops::Range;

/// Marsaglia's xorshift.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed.wrapping_mul(0x2545_f491_4f6c_dd1d) | 1)
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize]
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) % bound
    }
}

/// As many as `LOOPSTILL_FORMULAS` says, or else `quick`, from `LOOPSTILL_SEED` on.
pub fn seeds(quick: u64) -> Range<u64> {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().expect(name));
    let first = setting("LOOPSTILL_SEED", 0);
    first..first + setting("LOOPSTILL_FORMULAS", quick)
}
