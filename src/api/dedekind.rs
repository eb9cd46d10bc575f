//! Generalized Dedekind sums: sections 2.1 and 3 of the paper.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::IntegerMatrix;
use super::convert::{big_integer, big_rational, rationals};
use crate::arith::Int;
use crate::dedekind::{self, Reduction, Sum, TERM_LIMIT};
use crate::runtime::error::Error;

/// The generalized Dedekind sum, as a function of v and Q:
///
/// ```text
/// S(L, σ, e, v) = Σ'_{x ∈ L} exp(2πi·⟨x, v⟩)·det σ / (⟨x, σ_1⟩^e_1 ··· ⟨x, σ_n⟩^e_n)
/// ```
///
/// The σ_j are the columns of σ, and terms with a zero denominator are left out. A series that converges
/// only conditionally is summed over |Q(x)| < t for growing t, where Q is a product of linear forms.
///
/// ```
/// use zetadb::{BigRational, DedekindSum};
///
/// // Σ' 1/(x·y·(x + 2y)²), from section 3.4 of the paper.
/// let sum = DedekindSum::new(&"[1,0;0,1;0,0]".parse()?, &"[1,0,1;0,1,2;0,0,1]".parse()?, &[1, 1, 2])?;
/// assert_eq!((sum.rank(), sum.index(), sum.sum_type()), (2, 2.into(), vec![1, 1, 2]));
/// let v = vec![BigRational::default(); 3];
/// assert_eq!(sum.value(&v, &[])?.to_string(), "-17/5760");
/// # Ok::<(), zetadb::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DedekindSum(pub(super) Sum);

impl DedekindSum {
    /// The sum over the lattice L whose basis is the columns of `lattice`.
    ///
    /// # Errors
    /// If the shapes do not fit, the columns of `lattice` are dependent, or an exponent is zero.
    pub fn new(lattice: &IntegerMatrix, sigma: &IntegerMatrix, exponents: &[usize]) -> Result<Self, Error> {
        Sum::new(lattice.transpose.clone(), sigma.transpose.clone(), exponents.to_vec()).map(Self)
    }

    /// A basis of L, as columns.
    pub fn lattice(&self) -> IntegerMatrix {
        IntegerMatrix::of_columns(&self.0.lattice)
    }

    /// The matrix σ.
    pub fn sigma(&self) -> IntegerMatrix {
        IntegerMatrix::of_columns(&self.0.forms)
    }

    /// The exponents e.
    pub fn exponents(&self) -> &[usize] {
        &self.0.exponents
    }

    /// The rank of L.
    pub fn rank(&self) -> usize {
        self.0.rank()
    }

    /// The largest maximal minor of the primitive forms that σ induces on L (Definition 1). A sum is
    /// unimodular if this is 1.
    pub fn index(&self) -> BigInt {
        big_integer(&self.0.index())
    }

    /// The type (Definition 2): for each different form that σ induces on L, in order of appearance,
    /// its total exponent. A sum is diagonal if this is as long as the rank.
    pub fn sum_type(&self) -> Vec<usize> {
        self.0.sum_type()
    }

    /// The reciprocity law (Proposition 2) with one more vector σ_0: this sum as Σ sign·S, for all v and Q.
    ///
    /// # Errors
    /// If an exponent is not 1, or a vector is zero or has the wrong length.
    pub fn reciprocity(&self, sigma_0: &[BigInt]) -> Result<Vec<(i64, Self)>, Error> {
        let extra: Vec<Int> = sigma_0.iter().cloned().map(Int::from).collect();
        Ok(self.0.reciprocity(&extra)?.into_iter().map(|(sign, sum)| (sign, Self(sum))).collect())
    }

    /// This sum as a combination of diagonal sums, of any index.
    ///
    /// # Errors
    /// If that takes more than a few million terms.
    pub fn diagonalize(&self) -> Result<Vec<DiagonalSum>, Error> {
        Ok(Reduction::of([&self.0], TERM_LIMIT).finish(false)?.into_iter().map(DiagonalSum).collect())
    }

    /// This sum as a combination of unimodular diagonal sums (Theorem 1). For fixed n and e, the time and
    /// the number of terms are polynomial in the logarithm of the index.
    ///
    /// # Errors
    /// If that takes more than a few million terms.
    pub fn reduce(&self) -> Result<Combination, Error> {
        Combination::of([&self.0], self.0.forms.height())
    }

    /// S/(2πi)^(e_1 + ... + e_n). To evaluate at many v, [`reduce`](Self::reduce) once.
    ///
    /// # Errors
    /// As for [`reduce`](Self::reduce) and [`Combination::value`].
    pub fn value(&self, v: &[BigRational], q: &[Vec<BigRational>]) -> Result<BigRational, Error> {
        self.reduce()?.value(v, q)
    }
}

/// One term of a combination, with as many forms as its rank l:
///
/// ```text
/// coefficient · Σ'_{m ∈ Z^l} exp(2πi·⟨lattice·m, v⟩) / Π ⟨m, column j of forms⟩^e_j
/// ```
#[derive(Clone, Debug)]
pub struct DiagonalSum(dedekind::DiagonalSum);

impl DiagonalSum {
    /// The rational factor, which includes every determinant.
    pub fn coefficient(&self) -> BigRational {
        big_rational(&self.0.coefficient)
    }

    /// The n × l matrix whose columns are a basis of the lattice.
    pub fn lattice(&self) -> IntegerMatrix {
        IntegerMatrix::of_columns(&self.0.lattice)
    }

    /// The l × l matrix whose columns are the forms. In a unimodular sum it is the identity.
    pub fn forms(&self) -> IntegerMatrix {
        IntegerMatrix::of_columns(&self.0.forms)
    }

    /// The exponent of each form.
    pub fn exponents(&self) -> &[usize] {
        &self.0.exponents
    }
}

/// A rational combination of unimodular diagonal sums, valid for every v and Q.
#[derive(Clone, Debug)]
pub struct Combination {
    terms: Vec<dedekind::DiagonalSum>,
    dimension: usize,
}

impl Combination {
    pub(super) fn of<'a>(sums: impl IntoIterator<Item = &'a Sum>, dimension: usize) -> Result<Self, Error> {
        Ok(Self { terms: Reduction::of(sums, TERM_LIMIT).finish(true)?, dimension })
    }

    /// The terms. Which ones appear may change between versions; their total does not.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = DiagonalSum> {
        self.terms.iter().cloned().map(DiagonalSum)
    }

    /// The total over (2πi)^(e_1 + ... + e_n). Each entry of `q` is one linear form of Q; `q` may be empty.
    ///
    /// # Errors
    /// If v or a form has the wrong length; if `q` is empty and the value depends on Q; or if a form
    /// vanishes where the value depends on its sign. No sign is ever guessed.
    pub fn value(&self, v: &[BigRational], q: &[Vec<BigRational>]) -> Result<BigRational, Error> {
        let q: Vec<_> = q.iter().map(|form| rationals(form)).collect::<Result<_, _>>()?;
        Ok(big_rational(&dedekind::evaluate(&self.terms, self.dimension, &rationals(v)?, &q)?))
    }
}
