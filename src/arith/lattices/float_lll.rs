//! Lattice reduction in floating point.
//!
//! It only suggests. The transform is always exactly unimodular; how well it reduces depends on
//! rounding.

use super::word_matrix::with_room_for;
use crate::arith::{Int, MAX_DEGREE, Matrix};

/// A point of R^n, padded with zeros.
pub(crate) type Reals = [f64; MAX_DEGREE];

/// Entries of the transform stay below this, and so do the multipliers of a row operation. Hence
/// they are exact: a result under 2^50 comes from a product under 2^51.
const LARGEST_ENTRY: f64 = (1u64 << 50) as f64;

/// Floats can cycle where exact LLL cannot.
const MOST_STEPS: usize = 10_000;

#[derive(Clone)]
pub(crate) struct FloatLattice {
    rank: usize,
    width: usize,
    /// The rows, and then those of the transform, each padded with zeros to `stride` entries.
    entries: Vec<f64>,
    stride: usize,
}

impl FloatLattice {
    /// The rank and the width are at most `MAX_DEGREE`.
    pub(crate) fn new(rank: usize, width: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let stride = with_room_for!(rank.max(width), N => N);
        let mut entries = vec![0.0; 2 * rank * stride];
        for i in 0..rank {
            (0..width).for_each(|j| entries[i * stride + j] = entry(i, j));
            entries[(rank + i) * stride + i] = 1.0;
        }
        Self { rank, width, entries, stride }
    }

    pub(crate) fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.stride..][..self.width]
    }

    /// The present row i in terms of the first rows.
    pub(crate) fn coordinates(&self, i: usize) -> &[f64] {
        &self.entries[(self.rank + i) * self.stride..][..self.rank]
    }

    pub(crate) fn integer_coordinates(&self, i: usize) -> Vec<Int> {
        self.coordinates(i).iter().map(|&x| Int::from(x as i64)).collect()
    }

    pub(crate) fn transform(&self) -> Matrix {
        Matrix::from_fn(self.rank, self.rank, |i, j| Int::from(self.coordinates(i)[j] as i64))
    }

    pub(crate) fn scale_columns(&mut self, factors: &[f64]) {
        for row in self.entries.chunks_exact_mut(self.stride).take(self.rank) {
            row.iter_mut().zip(factors).for_each(|(x, factor)| *x *= factor);
        }
    }

    pub(crate) fn shortest(&self) -> usize {
        let square = |i: usize| inner(self.row(i), self.row(i));
        (1..self.rank).fold(0, |best, i| if square(i) < square(best) { i } else { best })
    }

    /// The shortest of the rows that pass a test.
    pub(crate) fn shortest_where(&self, passes: impl Fn(usize) -> bool) -> Option<usize> {
        let square = |i: &usize| inner(self.row(*i), self.row(*i));
        let others = || (0..self.rank).filter(|&i| passes(i)).min_by(|a, b| square(a).total_cmp(&square(b)));
        Some(self.shortest()).filter(|&i| passes(i)).or_else(others)
    }

    pub(crate) fn reduce(&mut self) {
        with_room_for!(self.stride, N => self.reduce_in::<N>())
    }

    fn reduce_in<const N: usize>(&mut self) {
        let (rows, transform) = self.entries.as_chunks_mut::<N>().0.split_at_mut(self.rank);
        let mut orthogonal = [[0.0; N]; N];
        // The dual vectors orthogonal_j/squares_j spare the divisions.
        let mut squares = [0.0; N];
        let mut duals = [[0.0; N]; N];
        let mut k = 0;
        for _ in 0..MOST_STEPS {
            if k >= rows.len().min(N) {
                return;
            }
            let mut row = rows[k];
            let mut largest = 0.0f64;
            for j in (0..k).rev() {
                let mu = inner(&row, &duals[j]);
                if mu.abs() > 0.51 {
                    let quotient = nearest(mu);
                    let new: [f64; N] = std::array::from_fn(|t| transform[k][t] - quotient * transform[j][t]);
                    if !new.iter().all(|x| x.abs() < LARGEST_ENTRY) {
                        return;
                    }
                    (0..N).for_each(|t| row[t] -= quotient * rows[j][t]);
                    rows[k] = row;
                    transform[k] = new;
                    largest = largest.max(quotient.abs());
                }
            }
            if largest > 1e6 {
                // A large quotient is known only roughly: reduce this row again.
                continue;
            }
            let mut mu = 0.0;
            for j in 0..k {
                mu = inner(&row, &duals[j]);
                (0..N).for_each(|t| row[t] -= mu * orthogonal[j][t]);
            }
            orthogonal[k] = row;
            squares[k] = inner(&row, &row);
            if k > 0 && squares[k] < (0.99 - mu * mu) * squares[k - 1] {
                rows.swap(k - 1, k);
                transform.swap(k - 1, k);
                k -= 1;
            } else {
                let reciprocal = 1.0 / squares[k];
                duals[k] = row.map(|x| x * reciprocal);
                k += 1;
            }
        }
    }
}

/// The nearest integer, without the call that `round` is on plain x86-64.
#[inline]
pub(crate) fn nearest(x: f64) -> f64 {
    (x + 0.5f64.copysign(x)) as i64 as f64
}

#[inline]
pub(crate) fn inner(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Vectors r_i* in the span of independent rows r_j, with ⟨r_i*, r_j⟩ = δ_ij.
pub(crate) fn dual_basis(rows: &[Reals]) -> Vec<Reals> {
    let mut orthogonal: Vec<Reals> = Vec::new();
    let mut dual: Vec<Reals> = Vec::new();
    let subtract =
        |x: &mut Reals, factor: f64, y: &Reals| (0..MAX_DEGREE).for_each(|t| x[t] -= factor * y[t]);
    for row in rows {
        let mut rest = *row;
        for earlier in &orthogonal {
            let mu = inner(&rest, earlier) / inner(earlier, earlier);
            subtract(&mut rest, mu, earlier);
        }
        let square = inner(&rest, &rest);
        let new = rest.map(|x| x / square);
        for earlier in &mut dual {
            subtract(earlier, inner(earlier, row), &new);
        }
        orthogonal.push(rest);
        dual.push(new);
    }
    dual
}
