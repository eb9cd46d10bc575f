//! Integer matrices. Vectors are rows, and a matrix acts on the right.

use std::ops::{Index, IndexMut};

use super::word_matrix::{self, WordMatrix, with_room_for};
use crate::arith::Int;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Matrix {
    height: usize,
    width: usize,
    entries: Vec<Int>,
}

impl Matrix {
    pub(crate) fn zero(height: usize, width: usize) -> Self {
        let entries = std::iter::repeat_with(Int::default).take(height * width).collect();
        Self { height, width, entries }
    }

    pub(crate) fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> Int) -> Self {
        let mut entries = Vec::with_capacity(height * width);
        for i in 0..height {
            entries.extend((0..width).map(|j| entry(i, j)));
        }
        Self { height, width, entries }
    }

    pub(crate) fn scalar(size: usize, value: &Int) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { value.clone() } else { Int::ZERO })
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::scalar(size, &Int::ONE)
    }

    pub(crate) fn from_rows<R: AsRef<[Int]>>(width: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self { height: 0, width, entries: Vec::with_capacity(width * width) };
        rows.into_iter().for_each(|row| matrix.push_row(row.as_ref()));
        matrix
    }

    pub(crate) fn push_row(&mut self, row: &[Int]) {
        assert_eq!(row.len(), self.width);
        self.entries.extend_from_slice(row);
        self.height += 1;
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn entries(&self) -> &[Int] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [Int] {
        &mut self.entries
    }

    pub(crate) fn rows(&self) -> impl DoubleEndedIterator<Item = &[Int]> + ExactSizeIterator + Clone {
        (0..self.height).map(|i| &self[i])
    }

    pub(crate) fn swap_rows(&mut self, i: usize, j: usize) {
        for column in 0..self.width {
            self.entries.swap(i * self.width + column, j * self.width + column);
        }
    }

    /// Adds factor·(row `source`) to the different row `target`.
    pub(crate) fn add_row(&mut self, target: usize, factor: &Int, source: usize) {
        let span = |row: usize| row * self.width..(row + 1) * self.width;
        let spans = [span(target), span(source)];
        let [target, source] = self.entries.get_disjoint_mut(spans).expect("two different rows");
        add_multiple(target, factor, source);
    }

    pub(crate) fn transpose(&self) -> Self {
        Self::from_fn(self.width, self.height, |i, j| self[j][i].clone())
    }

    pub(crate) fn map(mut self, operation: impl Fn(&Int) -> Int) -> Self {
        self.entries.iter_mut().for_each(|entry| *entry = operation(entry));
        self
    }

    /// vector·self
    pub(crate) fn apply(&self, vector: &[Int]) -> Vec<Int> {
        (0..self.width).map(|j| self.column_dot(j, vector)).collect()
    }

    /// The scalar products of the rows with a vector.
    pub(crate) fn pair(&self, vector: &[Int]) -> Vec<Int> {
        self.rows().map(|row| dot(row, vector)).collect()
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::from_fn(self.height, other.width, |i, j| other.column_dot(j, &self[i]))
    }

    /// self·otherᵗ: the scalar products of the rows of the two.
    pub(crate) fn times_transpose(&self, other: &Self) -> Self {
        Self::from_fn(self.height, other.height, |i, j| dot(&self[i], &other[j]))
    }

    #[inline]
    fn column_dot(&self, column: usize, vector: &[Int]) -> Int {
        sum_of_products(vector.iter().enumerate().map(|(i, x)| (x, &self.entries[i * self.width + column])))
    }

    pub(crate) fn diagonal_product(&self) -> Int {
        (0..self.height).map(|i| self[i][i].clone()).product()
    }

    /// Fraction-free elimination (Bareiss), above the pivots too if `jordan`. Returns the pivot
    /// columns, the last pivot and the sign of the row swaps.
    fn eliminate(&mut self, jordan: bool) -> (Vec<usize>, Int, i64) {
        let mut pivots = Vec::new();
        let mut previous = Int::ONE;
        let mut sign = 1;
        for column in 0..self.width {
            let rank = pivots.len();
            let Some(found) = (rank..self.height).find(|&i| !self[i][column].is_zero()) else {
                continue;
            };
            if found != rank {
                self.swap_rows(found, rank);
                sign = -sign;
            }
            let pivot = self[rank][column].clone();
            for i in (if jordan { 0 } else { rank }..self.height).filter(|&i| i != rank) {
                let factor = -std::mem::take(&mut self[i][column]);
                for j in column + 1..self.width {
                    let entry =
                        sum_of_products([(&pivot, &self[i][j]), (&factor, &self[rank][j])].into_iter());
                    self[i][j] = if previous.is_one() { entry } else { entry / &previous };
                }
            }
            pivots.push(column);
            previous = pivot;
        }
        (pivots, previous, sign)
    }

    /// The columns that are independent of those before them.
    pub(crate) fn independent_columns(&self) -> Vec<usize> {
        self.clone().eliminate(false).0
    }

    pub(crate) fn rank(&self) -> usize {
        self.independent_columns().len()
    }

    pub(crate) fn determinant(&self) -> Int {
        word_matrix::determinant(self.rows()).map_or_else(|| self.large_determinant(), Int::from)
    }

    fn large_determinant(&self) -> Int {
        let (pivots, last, sign) = self.clone().eliminate(false);
        if pivots.len() == self.height { last * Int::from(sign) } else { Int::ZERO }
    }

    /// (d·self⁻¹, d) with d = |det self|, for a nonsingular matrix.
    pub(crate) fn inverse(&self) -> (Self, Int) {
        self.inverse_in_words().unwrap_or_else(|| self.large_inverse())
    }

    fn inverse_in_words(&self) -> Option<(Self, Int)> {
        let n = self.height();
        with_room_for!(n, N => {
            let (inverse, d) = WordMatrix::<N>::new(self.rows())?.inverse()?;
            Some((Self::from_fn(n, n, |i, j| inverse.entry(i, j)), d.into()))
        })
    }

    fn large_inverse(&self) -> (Self, Int) {
        let n = self.height;
        let entry =
            |i: usize, j: usize| if j < n { self[i][j].clone() } else { Int::from(i32::from(j == n + i)) };
        let mut both = Self::from_fn(n, 2 * n, entry);
        let (pivots, last, _) = both.eliminate(true);
        assert!(pivots.iter().all(|&column| column < n), "the matrix is singular");
        let sign = Int::from(last.sign());
        (Self::from_fn(n, n, |i, j| &both[i][n + j] * &sign), last.abs())
    }

    /// The leading principal minors, up to the first that is not positive.
    pub(crate) fn positive_leading_minors(&self) -> Vec<Int> {
        let minor = |size| Self::from_fn(size, size, |i, j| self[i][j].clone()).determinant();
        (1..=self.height).map(minor).take_while(|minor| minor.sign() > 0).collect()
    }
}

impl Index<usize> for Matrix {
    type Output = [Int];
    #[inline]
    fn index(&self, row: usize) -> &[Int] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [Int] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

/// Σ a·b, in a register until a term or the sum leaves the range of `i64`.
#[inline(always)]
fn sum_of_products<'a>(mut pairs: impl Iterator<Item = (&'a Int, &'a Int)>) -> Int {
    let mut small = 0i64;
    while let Some((a, b)) = pairs.next() {
        if let (Int::Small(a), Int::Small(b)) = (a, b)
            && let Some(sum) = a.checked_mul(*b).and_then(|product| small.checked_add(product))
        {
            small = sum;
        } else {
            let mut sum = Int::Small(small);
            std::iter::once((a, b)).chain(pairs).for_each(|(a, b)| sum.add_product(a, b));
            return sum;
        }
    }
    Int::Small(small)
}

#[inline]
pub(crate) fn dot(a: &[Int], b: &[Int]) -> Int {
    sum_of_products(a.iter().zip(b))
}

/// target += factor·source
#[inline]
pub(crate) fn add_multiple(target: &mut [Int], factor: &Int, source: &[Int]) {
    if !factor.is_zero() {
        target.iter_mut().zip(source).for_each(|(sum, x)| sum.add_product(factor, x));
    }
}

/// The gcd of `start` and all the entries.
pub(crate) fn content(start: &Int, vector: &[Int]) -> Int {
    vector.iter().fold(start.abs(), |gcd, x| if gcd.is_one() { gcd } else { gcd.gcd(x) })
}

/// Divides a vector by the integer that leaves it primitive with a positive first nonzero entry,
/// and returns that integer. The zero vector gives zero.
pub(crate) fn make_primitive(vector: &mut [Int]) -> Int {
    let sign = vector.iter().map(Int::sign).find(|&sign| sign != 0).unwrap_or(0);
    let scale = content(&Int::ZERO, vector) * Int::from(sign);
    if !scale.is_zero() && !scale.is_one() {
        vector.iter_mut().for_each(|x| *x = &*x / &scale);
    }
    scale
}

pub(crate) fn unit_vector(size: usize, position: usize) -> Vec<Int> {
    (0..size).map(|i| Int::from(i32::from(i == position))).collect()
}

/// Sorts a short list, and returns the sign of the permutation.
pub(crate) fn sort_with_sign<T: Ord>(items: &mut [T]) -> i64 {
    let mut sign = 1;
    for end in 1..items.len() {
        for i in (0..end).rev() {
            if items[i] <= items[i + 1] {
                break;
            }
            items.swap(i, i + 1);
            sign = -sign;
        }
    }
    sign
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn determinants_multiply_and_inverses_invert() {
        let mut random = Random::new(2);
        for round in 0..300 {
            let (n, size) = (round % 6 + 1, [1, 9, 1 << 15, 1 << 40][round / 75]);
            let [a, b] = [(); 2].map(|()| Matrix::from_fn(n, n, |_, _| random.signed(size).into()));
            assert_eq!(a.times(&b).determinant(), a.determinant() * b.determinant());
            assert_eq!(a.determinant(), a.large_determinant());
            assert_eq!(a.rank() == n, !a.determinant().is_zero());
            if a.rank() == n {
                let (inverse, scale) = a.inverse();
                assert_eq!((inverse.clone(), scale.clone()), a.large_inverse());
                assert_eq!(scale, a.determinant().abs());
                assert_eq!(a.times(&inverse), Matrix::scalar(n, &scale));
            }
        }
    }
}
