//! The scalars λ ∈ (Z/N)^×/±1 that fill the vector lanes: one pass evaluates F at λ·v for a tile of them.

use std::ops::Range;

use crate::arith::factor::factor;
use crate::arith::modular::{gcd, pow};

/// The floats in one vector of the kernel.
pub(crate) const LANES: usize = 8;

pub(crate) struct Scalars {
    pub(crate) modulus: u64,
    /// Generators with their relative orders modulo ±1.
    pub(crate) generators: Vec<(u64, u64)>,
    /// Their products in mixed radix, the first running fastest.
    pub(crate) values: Vec<u64>,
    /// Runs of `values`. Each is its first entry times the start of `values`.
    pub(crate) tiles: Vec<Range<usize>>,
}

impl Scalars {
    /// Only λ = 1.
    pub(crate) fn trivial(modulus: u64) -> Self {
        Self { modulus, generators: Vec::new(), values: vec![1], tiles: std::iter::once(0..1).collect() }
    }

    /// The whole group, in tiles of at most `widest` lanes.
    pub(crate) fn all(modulus: u64, widest: usize) -> Self {
        let mut scalars = Self::trivial(modulus);
        let totient = factor(modulus).iter().fold(modulus, |totient, (p, _)| totient / p * (p - 1));
        let (size, primes) = ((totient / 2) as usize, factor(totient));
        if size <= 1 {
            return scalars;
        }
        let is_sign = |x: u64| x == 1 || x == modulus - 1;
        let order = |g: u64| {
            let divisors = primes.iter().flat_map(|&(p, e)| std::iter::repeat_n(p, e));
            divisors
                .fold(totient, |order, p| if is_sign(pow(g, order / p, modulus)) { order / p } else { order })
        };
        let units = (2..modulus).filter(|&g| gcd(g, modulus) == 1);
        let longest = units.clone().take(12).min_by_key(|&g| std::cmp::Reverse(order(g)));
        let mut is_reached = vec![false; modulus as usize / 2 + 1];
        let fold = |x: u64| x.min(modulus - x) as usize;
        is_reached[1] = true;
        for g in longest.into_iter().chain(units) {
            let (before, mut count, mut power) = (scalars.values.len(), 1, g);
            if before == size {
                break;
            }
            while !is_reached[fold(power)] {
                scalars.values.extend_from_within(..before);
                scalars.values[before * count..].iter_mut().for_each(|x| *x = *x * power % modulus);
                (count, power) = (count + 1, power * g % modulus);
            }
            scalars.values[before..].iter().for_each(|&x| is_reached[fold(x)] = true);
            scalars.generators.extend((count > 1).then_some((g, count as u64)));
        }
        // A tile stays within one run of powers of the first generator, unless one tile can hold
        // everything with fewer idle lanes.
        let cycle = scalars.generators[0].1 as usize;
        let is_tighter =
            size <= widest && size.next_multiple_of(LANES) < size / cycle * cycle.next_multiple_of(LANES);
        let run = if is_tighter { size } else { cycle };
        let width = run.div_ceil(run.div_ceil(widest)).next_multiple_of(LANES);
        let tiles = |start: usize| {
            (start..start + run).step_by(width).map(move |first| first..(first + width).min(start + run))
        };
        scalars.tiles = (0..size).step_by(run).flat_map(tiles).collect();
        scalars
    }

    /// The lanes in use in the widest tile.
    pub(crate) fn width(&self) -> usize {
        self.tiles[0].len()
    }

    /// The g for which the lanes of a tile are 1, g, g², ..., if there is one.
    pub(crate) fn ratio(&self) -> Option<u64> {
        self.generators.first().filter(|(_, order)| *order as usize >= self.width()).map(|(g, _)| *g)
    }
}
