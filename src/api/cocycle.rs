//! The Eisenstein cocycle: section 2.2 of the paper.

use num_rational::BigRational;

use super::{Combination, DedekindSum, IntegerMatrix};
use crate::cocycle::strata;
use crate::runtime::error::Error;

/// Ψ(A_1, ..., A_n) for matrices in GL_n(Z), as a function of Q and v:
///
/// ```text
/// Ψ(A)(Q, v) = (2πi)^−n · Σ_d S(L(d), σ(d), 1, v)|_Q
/// ```
///
/// ```
/// use zetadb::{BigRational, EisensteinCocycle};
///
/// let psi = EisensteinCocycle::new(&["[1,0;0,1]".parse()?, "[1,1;1,2]".parse()?])?;
/// let v: Vec<BigRational> = vec!["1/3".parse().unwrap(), "1/5".parse().unwrap()];
/// assert_eq!(psi.strata().len(), 3);
/// assert_eq!(psi.value(&v, &[])?, psi.reduce()?.value(&v, &[])?);
/// # Ok::<(), zetadb::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EisensteinCocycle {
    strata: Vec<Stratum>,
    dimension: usize,
}

/// A nonempty stratum X(d): the points x for which column d_i is the first of A_i not orthogonal to x.
#[derive(Clone, Debug)]
pub struct Stratum {
    columns: Vec<usize>,
    sum: DedekindSum,
}

impl Stratum {
    /// The tuple d, counted from 1.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// Its Dedekind sum, over the lattice L(d), with column d_i of A_i as σ_i.
    pub fn sum(&self) -> &DedekindSum {
        &self.sum
    }
}

impl EisensteinCocycle {
    /// The cocycle at a tuple, which may be degenerate.
    ///
    /// # Errors
    /// Unless there are n matrices, all in GL_n(Z).
    pub fn new(matrices: &[IntegerMatrix]) -> Result<Self, Error> {
        let transposes: Vec<_> = matrices.iter().map(|matrix| matrix.transpose.clone()).collect();
        let public = |stratum: crate::cocycle::Stratum| Stratum {
            columns: stratum.columns,
            sum: DedekindSum(stratum.sum),
        };
        Ok(Self { strata: strata(&transposes)?.into_iter().map(public).collect(), dimension: matrices.len() })
    }

    /// The strata, with d in lexicographic order.
    pub fn strata(&self) -> &[Stratum] {
        &self.strata
    }

    /// The cocycle as unimodular diagonal sums, for evaluation at many v.
    ///
    /// # Errors
    /// If that takes more than a few million terms.
    pub fn reduce(&self) -> Result<Combination, Error> {
        Combination::of(self.strata.iter().map(|stratum| &stratum.sum.0), self.dimension)
    }

    /// Ψ(A)(Q, v). Each entry of `q` is one linear form of Q.
    ///
    /// # Errors
    /// As for [`reduce`](Self::reduce) and [`Combination::value`].
    pub fn value(&self, v: &[BigRational], q: &[Vec<BigRational>]) -> Result<BigRational, Error> {
        self.reduce()?.value(v, q)
    }
}
