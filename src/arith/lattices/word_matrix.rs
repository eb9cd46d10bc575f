//! Determinants, inverses and Hermite forms of small matrices in machine words, on the stack.
//!
//! Every step is checked, and a caller falls back to `Int` when one overflows.

use crate::arith::Int;

/// The largest degree of a field, and so the size of the fixed arrays that hold its vectors.
pub(crate) const MAX_DEGREE: usize = 10;

/// Evaluates an expression with a constant that is a given size, if that is 2, 3 or 4, and otherwise a bound on it.
macro_rules! with_room_for {
    ($size:expr, $name:ident => $body:expr) => {
        with_room_for!($size, $name => $body, 2 => 2, 3 => 3, 4 => 4, 1 | 5 | 6 => 6, _ => $crate::arith::MAX_DEGREE)
    };
    ($size:expr, $name:ident => $body:expr, $($sizes:pat => $room:expr),*) => {
        match $size {
            $($sizes => {
                const $name: usize = $room;
                $body
            })*
        }
    };
}

pub(super) use with_room_for;

pub(crate) fn determinant<'a>(rows: impl ExactSizeIterator<Item = &'a [Int]>) -> Option<i64> {
    with_room_for!(rows.len(), N => WordMatrix::<N>::new(rows)?.determinant())
}

/// The rows are padded with zeros.
pub(super) struct WordMatrix<const N: usize> {
    size: usize,
    rows: [[i64; N]; N],
}

impl<const N: usize> WordMatrix<N> {
    /// Fails unless the rows make a square of words, of a size from 1 to N.
    #[inline]
    pub(super) fn new<'a>(rows: impl ExactSizeIterator<Item = &'a [Int]>) -> Option<Self> {
        let mut matrix = Self { size: rows.len(), rows: [[0; N]; N] };
        let n = matrix.size();
        for (i, row) in rows.enumerate() {
            let target = matrix.rows.get_mut(i)?.get_mut(..n).filter(|_| row.len() == n)?;
            for (word, entry) in target.iter_mut().zip(row) {
                *word = entry.to_i64()?;
            }
        }
        (n > 0).then_some(matrix)
    }

    /// A constant where `with_room_for` makes it one, which unrolls the loops.
    #[inline(always)]
    fn size(&self) -> usize {
        if N <= 4 { N } else { self.size }
    }

    #[inline(always)]
    pub(super) fn entry(&self, i: usize, j: usize) -> Int {
        self.rows[i][j].into()
    }

    /// Σ factor_j·term_j, for n terms of size n, each by its entries.
    pub(super) fn sum<'a>(factors: &[Int], terms: impl ExactSizeIterator<Item = &'a [Int]>) -> Option<Self> {
        let mut sum = Self { size: terms.len(), rows: [[0; N]; N] };
        let n = sum.size();
        for (factor, term) in factors.iter().zip(terms) {
            let factor = factor.to_i64()?;
            let entries = &term[..n * n];
            for (row, entries) in sum.rows.iter_mut().zip(entries.chunks_exact(n)) {
                for (x, entry) in row.iter_mut().zip(entries) {
                    *x = x.checked_add(entry.to_i64()?.checked_mul(factor)?)?;
                }
            }
        }
        Some(sum)
    }

    pub(super) fn times_transpose(mut self, other: &Self) -> Option<Self> {
        let n = self.size();
        for row in &mut self.rows[..n] {
            let old = *row;
            for (x, column) in row.iter_mut().zip(&other.rows[..n]) {
                *x = (0..n).try_fold(0i64, |sum, t| sum.checked_add(old[t].checked_mul(column[t])?))?;
            }
        }
        Some(self)
    }

    pub(super) fn over(mut self, divisor: i64) -> Option<Self> {
        let n = self.size();
        for row in &mut self.rows[..n] {
            for x in &mut row[..n] {
                *x = x.checked_div(divisor)?;
            }
        }
        Some(self)
    }

    /// The row from `column` on whose entry there is least but not zero. Small pivots spare divisions.
    fn pivot_row(&self, column: usize) -> Option<usize> {
        let size = |i: &usize| self.rows[*i][column].unsigned_abs().wrapping_sub(1);
        (column..self.size()).min_by_key(size).filter(|&i| self.rows[i][column] != 0)
    }

    /// By fraction-free elimination (Bareiss).
    fn determinant(mut self) -> Option<i64> {
        let n = self.size();
        let mut previous = 1;
        let mut sign = 1;
        for column in 0..n {
            let Some(found) = self.pivot_row(column) else { return Some(0) };
            if found != column {
                self.rows.swap(found, column);
                sign = -sign;
            }
            let (top, below) = self.rows[column..n].split_first_mut()?;
            for row in below {
                let step = Step { pivot: top[column], factor: row[column], previous };
                step.apply(&mut row[column + 1..n], &top[column + 1..n])?;
            }
            previous = top[column];
        }
        previous.checked_mul(sign)
    }

    /// (d·self⁻¹, d) with d = |det self|, for a nonsingular matrix.
    pub(super) fn inverse(mut self) -> Option<(Self, i64)> {
        let n = self.size();
        let mut previous = 1;
        let mut right = Self { size: n, rows: [[0; N]; N] };
        (0..n).for_each(|i| right.rows[i][i] = 1);
        for column in 0..n {
            let found = self.pivot_row(column)?;
            if found != column {
                self.rows.swap(found, column);
                right.rows.swap(found, column);
            }
            let top = self.rows[column];
            let top_right = right.rows[column];
            for i in (0..n).filter(|&i| i != column) {
                let step = Step { pivot: top[column], factor: self.rows[i][column], previous };
                step.apply(&mut self.rows[i][column + 1..n], &top[column + 1..n])?;
                step.apply(&mut right.rows[i][..n], &top_right[..n])?;
            }
            previous = top[column];
        }
        for entry in right.rows[..n].iter_mut().flat_map(|row| &mut row[..n]) {
            *entry = entry.checked_mul(previous.signum())?;
        }
        Some((right, previous.checked_abs()?))
    }

    /// The form of `hermite::hermite_form`, for a nonsingular matrix.
    pub(super) fn hermite_form(mut self) -> Option<Self> {
        for column in (0..self.size()).rev() {
            // Euclid's algorithm on the whole column, always dividing by its least entry.
            loop {
                let size = |i: &usize| self.rows[*i][column].unsigned_abs().wrapping_sub(1);
                let least = (0..=column).min_by_key(size).filter(|&i| self.rows[i][column] != 0)?;
                self.rows.swap(least, column);
                for i in 0..column {
                    self.subtract_row(
                        i,
                        self.rows[i][column].checked_div(self.rows[column][column])?,
                        column,
                    )?;
                }
                if (0..column).all(|i| self.rows[i][column] == 0) {
                    break;
                }
            }
            if self.rows[column][column] < 0 {
                self.subtract_row(column, 2, column)?;
            }
            for i in column + 1..self.size() {
                self.subtract_row(i, self.rows[i][column].div_euclid(self.rows[column][column]), column)?;
            }
        }
        Some(self)
    }

    /// Subtracts a multiple of a row that is zero past its diagonal.
    #[inline]
    fn subtract_row(&mut self, target: usize, factor: i64, source: usize) -> Option<()> {
        for j in 0..=source {
            self.rows[target][j] =
                self.rows[target][j].checked_sub(self.rows[source][j].checked_mul(factor)?)?;
        }
        Some(())
    }
}

/// row ↦ (pivot·row − factor·top)/previous, where the division is exact.
struct Step {
    pivot: i64,
    factor: i64,
    previous: i64,
}

impl Step {
    #[inline]
    fn apply(&self, row: &mut [i64], top: &[i64]) -> Option<()> {
        if self.factor == 0 && self.pivot == self.previous {
            return Some(());
        }
        for (x, &y) in row.iter_mut().zip(top) {
            *x = self.in_words(*x, y).or_else(|| self.in_double_words(*x, y))?;
        }
        Some(())
    }

    #[inline]
    fn in_words(&self, x: i64, y: i64) -> Option<i64> {
        let difference = x.checked_mul(self.pivot)?.checked_sub(y.checked_mul(self.factor)?)?;
        match self.previous {
            1 | -1 => difference.checked_mul(self.previous),
            previous => Some(difference / previous),
        }
    }

    /// The products are about the square of the result.
    #[cold]
    fn in_double_words(&self, x: i64, y: i64) -> Option<i64> {
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let difference = product(x, self.pivot).checked_sub(product(y, self.factor))?;
        difference.checked_div(self.previous.into())?.try_into().ok()
    }
}
