//! S(L, σ, e, v) = Σ'_{x ∈ L} e(⟨x, v⟩)·det σ/Π ⟨x, σ_j⟩^e_j, apart from v, which no reduction touches.
//!
//! The paper's columns are rows here: the rows of `lattice` span L, and row j of `forms` is σ_j.

use super::Reduction;
use crate::arith::hermite::kernel;
use crate::arith::{Int, Matrix, Rational, make_primitive};
use crate::runtime::error::{Result, reject};

/// The most forms in a sum.
const SIZE_LIMIT: usize = 12;

/// The largest e_1 + ... + e_n.
const WEIGHT_LIMIT: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sum {
    pub(crate) lattice: Matrix,
    pub(crate) forms: Matrix,
    pub(crate) exponents: Vec<usize>,
}

impl Sum {
    pub(crate) fn new(lattice: Matrix, forms: Matrix, exponents: Vec<usize>) -> Result<Self> {
        let n = forms.height();
        if n != forms.width() || n == 0 {
            reject!("sigma must be a square matrix, and it has {} rows and {n} columns", forms.width());
        }
        if n > SIZE_LIMIT {
            reject!("sigma has size {n}, past the limit of {SIZE_LIMIT}");
        }
        if lattice.width() != n || lattice.height() == 0 {
            reject!(
                "the lattice needs {n} rows, like sigma, and at least one column; it has {} rows",
                lattice.width()
            );
        }
        if lattice.rank() < lattice.height() {
            reject!("the columns of the lattice are dependent, and they must be a basis");
        }
        if exponents.len() != n {
            reject!("e needs {n} exponents, one for each column of sigma, and it has {}", exponents.len());
        }
        if let Some(j) = exponents.iter().position(|&e| e == 0) {
            reject!("exponent {} of e is below 1", j + 1);
        }
        if exponents.iter().fold(0usize, |sum, &e| sum.saturating_add(e)) > WEIGHT_LIMIT {
            reject!("the exponents add up to more than the limit of {WEIGHT_LIMIT}");
        }
        Ok(Self { lattice, forms, exponents })
    }

    pub(crate) fn rank(&self) -> usize {
        self.lattice.height()
    }

    /// The different primitive forms that σ induces on L, in order of appearance, each with its
    /// total exponent.
    fn induced_forms(&self) -> Vec<(Vec<Int>, usize)> {
        let mut induced: Vec<(Vec<Int>, usize)> = Vec::new();
        for (form, &e) in self.forms.rows().zip(&self.exponents) {
            let mut form = self.lattice.pair(form);
            if !make_primitive(&mut form).is_zero() {
                match induced.iter_mut().find(|(known, _)| *known == form) {
                    Some((_, total)) => *total += e,
                    None => induced.push((form, e)),
                }
            }
        }
        induced
    }

    pub(crate) fn sum_type(&self) -> Vec<usize> {
        self.induced_forms().into_iter().map(|(_, exponent)| exponent).collect()
    }

    /// The largest maximal minor of the induced forms.
    pub(crate) fn index(&self) -> Int {
        let forms = self.induced_forms();
        let minor = |set: usize| {
            let chosen =
                forms.iter().enumerate().filter(|(j, _)| set >> j & 1 == 1).map(|(_, (form, _))| form);
            Matrix::from_rows(self.rank(), chosen).determinant().abs()
        };
        let sets = (0..1usize << forms.len()).filter(|set| set.count_ones() as usize == self.rank());
        sets.map(minor).max().unwrap_or_default()
    }

    /// Adds factor·S to a combination.
    pub(crate) fn add_to(&self, reduction: &mut Reduction, factor: i64) {
        let coefficient = Rational::from(self.forms.determinant() * Int::from(factor));
        reduction.add(&self.lattice, &self.forms, &self.exponents, coefficient);
    }

    /// Proposition 2: this sum as a signed combination of the sums that involve one more vector σ_0.
    pub(crate) fn reciprocity(&self, extra: &[Int]) -> Result<Vec<(i64, Self)>> {
        let n = self.forms.height();
        if self.exponents.iter().any(|&e| e != 1) {
            reject!("the reciprocity law needs every exponent to be 1");
        }
        let all: Vec<&[Int]> = std::iter::once(extra).chain(self.forms.rows()).collect();
        if extra.len() != n || all.iter().any(|form| form.iter().all(Int::is_zero)) {
            reject!("the reciprocity law needs nonzero vectors with {n} entries");
        }
        let mut terms = Vec::new();
        for (j, omitted) in all.iter().enumerate() {
            let forms = Matrix::from_rows(n, all[..j].iter().chain(&all[j + 1..]));
            let sign = if j % 2 == 0 { 1 } else { -1 };
            let sum =
                |lattice: Matrix| Self { lattice, forms: forms.clone(), exponents: self.exponents.clone() };
            if j > 0 {
                terms.push((-sign, sum(self.lattice.clone())));
            }
            let wall = orthogonal_part(&self.lattice, omitted);
            if wall.height() > 0 {
                terms.push((sign, sum(wall)));
            }
        }
        Ok(terms)
    }
}

/// A basis of the points of a lattice on which a form vanishes.
pub(crate) fn orthogonal_part(lattice: &Matrix, form: &[Int]) -> Matrix {
    kernel(&Matrix::from_rows(1, lattice.pair(form).chunks(1)), None).times(lattice)
}

impl Reduction {
    /// The total of some sums.
    pub(crate) fn of<'a>(sums: impl IntoIterator<Item = &'a Sum>, limit: u64) -> Self {
        let mut reduction = Self::new(limit);
        sums.into_iter().for_each(|sum| sum.add_to(&mut reduction, 1));
        reduction
    }
}
