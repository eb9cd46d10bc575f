//! Enumerating a group of residues in mixed radix, and moving its first digits into a block.

use crate::arith::abelian::Word;
use crate::field::residue::{Residue, ResidueRing};

/// An element of O_K/N, and whether the points that it gives count negatively.
#[derive(Clone, Copy)]
pub(crate) struct Signed {
    pub(crate) element: Residue,
    pub(crate) is_negated: bool,
}

impl Signed {
    pub(crate) fn times(&self, ring: &ResidueRing, other: &Self) -> Self {
        Self {
            element: ring.multiply(&self.element, &other.element),
            is_negated: self.is_negated != other.is_negated,
        }
    }

    pub(crate) fn power(&self, ring: &ResidueRing, exponent: u64) -> Self {
        Self {
            element: ring.power(&self.element, exponent),
            is_negated: self.is_negated && exponent % 2 == 1,
        }
    }
}

/// One digit of the enumeration: the powers of an element below `count`.
pub(crate) struct Digit {
    pub(crate) base: Signed,
    pub(crate) count: u64,
    /// Its class, in the group that the sums are kept by.
    pub(crate) class: Word,
}

/// Moves as many powers of the units into a block as fit. Also returns how much of the block the last
/// power of the first remaining digit takes.
pub(crate) fn fill_block(ring: &ResidueRing, digits: &mut Vec<Digit>, most: usize) -> (Vec<Signed>, usize) {
    let mut block = vec![Signed { element: ring.one(), is_negated: false }];
    digits.sort_by_key(|digit| std::cmp::Reverse(digit.count));
    while let Some(digit) = digits.first_mut() {
        let before = block.len();
        let taken = digit.count.min((most / before) as u64);
        block.reserve_exact(before * (taken as usize - 1));
        // Doubling the block makes its products independent of one another.
        let mut power = digit.base;
        while block.len() < before * taken as usize {
            let by_power = ring.multiplier(&power.element);
            let length = block.len();
            block.extend_from_within(..length.min(before * taken as usize - length));
            for unit in &mut block[length..] {
                by_power.apply(&mut unit.element);
                unit.is_negated ^= power.is_negated;
            }
            power = power.times(ring, &power);
        }
        if taken < digit.count {
            let short_length = before * ((digit.count - 1) % taken + 1) as usize;
            (digit.base, digit.count) = (digit.base.power(ring, taken), digit.count.div_ceil(taken));
            return (block, short_length);
        }
        digits.remove(0);
    }
    let length = block.len();
    (block, length)
}
