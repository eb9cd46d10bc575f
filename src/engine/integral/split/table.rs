//! A function on Q = (O_K/B) × Z/ℓ, for eight classes at once, and its running sums. Row β·ℓ + m is that of (β, m).
//!
//! The arithmetic wraps, and the results are then seen to be small. That proves them: the equations that define them hold
//! modulo 2^bits, and are too small to wrap.

use fearless_simd::Level;
use fearless_simd::prelude::*;
use num_traits::{PrimInt, WrappingAdd, WrappingMul, WrappingSub};

use crate::arith::abelian::AbelianGroup;
use crate::arith::modular::{add, mul};
use crate::engine::simd::with_floats;
use crate::engine::split_size::ROW_LANES;

/// 2^7 entries of a finished table add up in a lane, and so do the ℓ ≤ 127 of a fibre.
const MOST_ADDITIONS: usize = 1 << 7;

pub(super) trait Lane:
    PrimInt + WrappingAdd + WrappingSub + WrappingMul + From<i32> + Into<i128>
{
    const BITS: usize;
    /// A finished entry lies in \[−2^`SAFE_BITS`, 2^`SAFE_BITS`), and this is at most `BITS` − 9.
    const SAFE_BITS: usize;

    fn truncated(value: i64) -> Self;
}

impl Lane for i32 {
    const BITS: usize = 32;
    const SAFE_BITS: usize = 23;

    fn truncated(value: i64) -> Self {
        value as Self
    }
}

impl Lane for i64 {
    const BITS: usize = 64;
    const SAFE_BITS: usize = 52;

    fn truncated(value: i64) -> Self {
        value
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(32))]
pub(super) struct Row<L>(pub(super) [L; ROW_LANES]);

impl<L: Lane> Row<L> {
    #[inline(always)]
    fn zero() -> Self {
        Self([L::zero(); ROW_LANES])
    }

    #[inline(always)]
    fn with(mut self, other: Self, join: impl Fn(L, L) -> L) -> Self {
        for lane in 0..ROW_LANES {
            self.0[lane] = join(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.with(other, |a, b| a.wrapping_add(&b))
    }
}

/// A translation of Q, by the cycles that it makes in O_K/B.
pub(super) struct Path {
    /// The residues β, one cycle after the other.
    residues: Vec<u32>,
    length: usize,
    /// What it adds to m. It is not 0, and ℓ does not divide the length.
    shift: u64,
}

impl Path {
    pub(super) fn new(group: &AbelianGroup, step: &[u64], shift: u64) -> Self {
        const SEEN: u32 = u32::MAX;
        let mut next = group.indices(step, &group.basis());
        let mut residues = Vec::with_capacity(next.len());
        let mut length = 0;
        for first in 0..next.len() {
            let mut residue = first;
            while next[residue] != SEEN {
                residues.push(residue as u32);
                residue = std::mem::replace(&mut next[residue], SEEN) as usize;
            }
            if first == 0 {
                length = residues.len();
            }
        }
        Self { residues, length, shift }
    }
}

pub(super) struct Table<L> {
    level: Level,
    ell: usize,
    pub(super) rows: Vec<Row<L>>,
}

impl<L: Lane> Table<L> {
    pub(super) fn new(level: Level, residues: usize, ell: u64) -> Self {
        assert!((ell as usize) < MOST_ADDITIONS);
        Self { level, ell: ell as usize, rows: vec![Row::zero(); residues * ell as usize] }
    }

    #[inline]
    pub(super) fn add_to(&mut self, indices: &[u32], lane: usize, sign: i32) {
        let sign = <L as From<i32>>::from(sign);
        let lane = lane % ROW_LANES;
        for &index in indices {
            let entry = &mut self.rows[index as usize].0[lane];
            *entry = entry.wrapping_add(&sign);
        }
    }

    /// Replaces H by factor·(ℓ·H − its sum over m). Then for each path, replaces H by the F with F(q) − F(q − σ) = H(q) whose
    /// sums over m vanish. Nothing if the lanes are too narrow.
    pub(super) fn sum(&mut self, factor: i64, paths: &[Path]) -> Option<()> {
        with_floats!(self.level, simd => simd.vectorize(#[inline(always)] || {
            self.smooth(factor)?;
            for path in paths {
                self.run(path)?;
            }
            Some(())
        }))
    }

    /// The results are below 2^(`BITS` − 2) in size.
    #[inline(always)]
    fn smooth(&mut self, factor: i64) -> Option<()> {
        let scale = L::truncated(factor);
        let ell = L::truncated(self.ell as i64);
        let mut sizes = Row::<L>::zero();
        for fibre in self.rows.chunks_exact_mut(self.ell) {
            let mut total = Row::zero();
            for &row in fibre.iter() {
                total = total.plus(row);
                sizes = sizes.with(row, |size, x| size | x ^ x.signed_shr(L::BITS as u32 - 1));
            }
            for row in fibre {
                *row = row
                    .with(total, |x, total| x.wrapping_mul(&ell).wrapping_sub(&total).wrapping_mul(&scale));
            }
        }
        let largest: i128 = sizes.0.into_iter().fold(L::zero(), |a, b| a | b).into();
        let bound = (largest + 1).checked_mul(2 * self.ell as i128 * i128::from(factor).abs())?;
        (bound < 1 << (L::BITS - 2)).then_some(())
    }

    /// Along a cycle β_0, β_1, ..., entry u of `running` follows the cells (β_t, u + t·shift).
    #[inline(always)]
    fn run(&mut self, path: &Path) -> Option<()> {
        let ell = self.ell;
        let limit = L::one() << L::SAFE_BITS;
        let shift = path.shift as usize;
        let mut sizes = Row::<L>::zero();
        let mut totals = vec![Row::zero(); ell];
        let mut running = totals.clone();
        let solver = FibreSolver::new(ell as u64, mul(path.shift, path.length as u64, ell as u64));
        let advance =
            |offset: usize| if offset + shift >= ell { offset + shift - ell } else { offset + shift };
        for cycle in path.residues.chunks_exact(path.length) {
            totals.fill(Row::zero());
            let mut offset = 0;
            for &residue in cycle {
                let (wrapped, first) = self.rows[residue as usize * ell..][..ell].split_at(offset);
                let (front, back) = totals.split_at_mut(first.len());
                for (totals, rows) in [(front, first), (back, wrapped)] {
                    for (total, &row) in totals.iter_mut().zip(rows) {
                        *total = total.plus(row);
                    }
                }
                offset = advance(offset);
            }
            solver.solve(&totals, &mut running);
            offset = 0;
            for &residue in cycle {
                let (wrapped, first) = self.rows[residue as usize * ell..][..ell].split_at_mut(offset);
                let (front, back) = running.split_at_mut(first.len());
                for (sums, rows) in [(front, first), (back, wrapped)] {
                    for (sum, row) in sums.iter_mut().zip(rows) {
                        let total = sum.plus(*row);
                        *sum = total;
                        *row = total;
                        sizes = sizes.with(total, |size, x| size | x.wrapping_add(&limit));
                    }
                }
                offset = advance(offset);
            }
        }
        sizes.0.iter().all(|size| size.unsigned_shr(L::SAFE_BITS as u32 + 1).is_zero()).then_some(())
    }

    /// Adds some rows of a finished table, with a sign.
    pub(super) fn add_rows(&self, indices: &[u32], sign: i32, sums: &mut [i128]) {
        with_floats!(self.level, simd => simd.vectorize(#[inline(always)] || {
            for chunk in indices.chunks(MOST_ADDITIONS) {
                let mut total = Row::<L>::zero();
                let (fours, rest) = chunk.as_chunks::<4>();
                for four in fours {
                    let [a, b, c, d] = four.map(|index| self.rows[index as usize]);
                    total = total.plus(a.plus(b).plus(c.plus(d)));
                }
                for &index in rest {
                    total = total.plus(self.rows[index as usize]);
                }
                for (sum, lane) in sums.iter_mut().zip(total.0) {
                    let lane: i128 = lane.into();
                    *sum += if sign < 0 { -lane } else { lane };
                }
            }
        }))
    }
}

/// Finds the C on Z/ℓ with the sum zero and C(u + step) = C(u) + S(u).
struct FibreSolver<L> {
    ell: u64,
    step: u64,
    /// Dividing by ℓ is a shift by so many bits, and a product with the inverse of the rest modulo 2^bits.
    twos: u32,
    inverse: L,
}

impl<L: Lane> FibreSolver<L> {
    #[inline(always)]
    fn new(ell: u64, step: u64) -> Self {
        let odd = (ell >> ell.trailing_zeros()) as i64;
        // Newton's step doubles the three bits that are right at first.
        let inverse = (0..5).fold(odd, |x, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x))));
        Self { ell, step, twos: ell.trailing_zeros(), inverse: L::truncated(inverse) }
    }

    #[inline(always)]
    fn solve(&self, totals: &[Row<L>], solution: &mut [Row<L>]) {
        let mut u = 0;
        let mut value = Row::zero();
        let mut sum = Row::<L>::zero();
        for _ in 0..self.ell {
            solution[u as usize] = value;
            sum = sum.plus(value);
            value = value.plus(totals[u as usize]);
            u = add(u, self.step, self.ell);
        }
        let mean = sum.with(sum, |x, _| x.signed_shr(self.twos).wrapping_mul(&self.inverse));
        for value in solution {
            *value = value.with(mean, |x, mean| x.wrapping_sub(&mean));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::engine::integral::table::scale;
    use crate::engine::simd::available;

    /// The definition, one orbit of Q at a time.
    fn plain(
        group: &AbelianGroup,
        ell: usize,
        counts: &[i128],
        factor: i64,
        steps: &[(Vec<u64>, u64)],
    ) -> Vec<i128> {
        let smooth = |q: usize| {
            i128::from(factor)
                * (ell as i128 * counts[q] - counts[q / ell * ell..][..ell].iter().sum::<i128>())
        };
        let mut values: Vec<i128> = (0..counts.len()).map(smooth).collect();
        for (step, shift) in steps {
            let next = |q: usize| {
                group.index(&group.sum(&group.element(q / ell), step)) * ell + (q + *shift as usize) % ell
            };
            let value = |first: usize| {
                let orbit: Vec<usize> =
                    std::iter::successors(Some(next(first)), |&q| (q != first).then(|| next(q))).collect();
                // F at the end of the orbit, from the vanishing of its sum.
                let weighted: i128 = orbit.iter().zip(0..).map(|(&q, t)| t * values[q]).sum();
                assert_eq!(weighted % orbit.len() as i128, 0);
                weighted / orbit.len() as i128
            };
            values = (0..counts.len()).map(value).collect();
        }
        values
    }

    fn fast<L: Lane>(
        level: Level,
        group: &AbelianGroup,
        ell: u64,
        counts: &[i128],
        factor: i64,
        paths: &[Path],
    ) -> Option<Vec<i128>> {
        let mut table = Table::<L>::new(level, group.order() as usize, ell);
        table.rows.iter_mut().zip(counts).for_each(|(row, &count)| row.0[5] = L::truncated(count as i64));
        table.sum(factor, paths)?;
        let entry = |q: usize| {
            let mut sums = [0; ROW_LANES];
            table.add_rows(&[q as u32; 300], -1, &mut sums);
            sums[5] / -300
        };
        Some((0..counts.len()).map(entry).collect())
    }

    #[test]
    fn the_sums_are_right_or_refused_at_every_size_and_level() {
        let mut random = Random::new(31);
        let mut refused = [0, 0];
        for (invariants, ell) in
            [(vec![7], 2), (vec![4, 2], 3), (vec![3, 3, 3], 5), (vec![12], 13), (vec![2], 127)]
        {
            let group = AbelianGroup { invariants };
            for bits in (0..31).step_by(3) {
                let counts: Vec<i128> =
                    (0..group.order() * ell).map(|_| random.signed(1 << bits).into()).collect();
                let step =
                    |_| (group.element(random.below(group.order()) as usize), 1 + random.below(ell - 1));
                let steps: Vec<(Vec<u64>, u64)> = (0..1 + bits % 5).map(step).collect();
                let paths: Vec<Path> =
                    steps.iter().map(|(step, shift)| Path::new(&group, step, *shift)).collect();
                let factor = -(scale(ell, steps.len()) as i64) << (bits / 2);
                let wanted = plain(&group, ell as usize, &counts, factor, &steps);
                for (_, level) in available() {
                    let found = [fast::<i32>, fast::<i64>]
                        .map(|fast| fast(level, &group, ell, &counts, factor, &paths));
                    for (found, refused) in found.iter().zip(&mut refused) {
                        assert!(
                            found.as_ref().map_or(bits > 3, |found| *found == wanted),
                            "{group:?} {ell} {bits}"
                        );
                        *refused += usize::from(found.is_none());
                    }
                }
            }
        }
        assert!(refused[0] > refused[1] && refused[1] > 0, "{refused:?}");
    }
}
