//! Discrete logarithms in a cyclic group of known order, by baby steps and giant steps.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::arith::modular::power;

pub(crate) struct LogTable<T> {
    order: u64,
    baby: FxHashMap<T, u64>,
    /// base^(−number of baby steps)
    giant: T,
}

impl<T: Copy + Eq + Hash> LogTable<T> {
    /// `base` must have exactly this order.
    pub(crate) fn new(base: T, order: u64, one: T, multiply: impl Fn(&T, &T) -> T) -> Self {
        let steps = (2 * order.isqrt()).min(order);
        let powers = std::iter::successors(Some(one), |last| Some(multiply(last, &base)));
        let mut baby = FxHashMap::with_capacity_and_hasher(steps as usize, Default::default());
        baby.extend(powers.zip(0..steps));
        Self { order, baby, giant: power(&base, order - steps, one, multiply) }
    }

    /// The logarithm of a power of the base.
    pub(crate) fn log(&self, mut x: T, multiply: impl Fn(&T, &T) -> T) -> Option<u64> {
        for skipped in (0..self.order).step_by(self.baby.len()) {
            if let Some(rest) = self.baby.get(&x) {
                return Some(skipped + rest);
            }
            x = multiply(&x, &self.giant);
        }
        None
    }
}
