//! The ring of integers O_K of K = Q\[x\]/(polynomial), by its multiplication table.
//!
//! An algebraic integer is its row of coordinates on a basis ω_1 = 1, ω_2, ..., ω_n that is reduced
//! for the trace form. The dual basis ω* spans the inverse different.

use std::sync::{Arc, Mutex, OnceLock};

use super::embedding::Embeddings;
use super::ring::Ring;
use super::{Element, Prime, defining, maximal};
use crate::arith::roots::RealRoots;
use crate::arith::{Int, Poly, lll};
use crate::runtime::error::Result;
use crate::runtime::memo::Memo;

pub(crate) struct Order {
    pub(crate) poly: Poly,
    pub(crate) discriminant: Int,
    /// The index of Z\[x\].
    pub(crate) index: Int,
    ring: Ring,
    pub(super) roots: Mutex<RealRoots>,
    pub(super) embeddings: OnceLock<Embeddings>,
    pub(super) primes: Memo<u64, Arc<[Arc<Prime>]>>,
}

impl std::ops::Deref for Order {
    type Target = Ring;
    fn deref(&self) -> &Ring {
        &self.ring
    }
}

impl Order {
    /// The maximal order of a monic polynomial of degree 1 to `MAX_DEGREE`. It is an input error
    /// if that is reducible or not totally real.
    pub(crate) fn maximal(poly: &Poly) -> Result<Self> {
        let (roots, poly_discriminant) = defining::check(poly)?;
        let ring = maximal::maximal_ring(poly, &poly_discriminant)?;
        // 1 stays first: Tr(y²) ≥ n = Tr(1) for every nonzero integer y.
        let basis = lll::reducing_transform(&ring.trace_form).times(&ring.basis);
        let ring = Ring::new(poly, basis, ring.denominator);
        Ok(Self {
            poly: poly.clone(),
            discriminant: ring.trace_form.determinant(),
            index: ring.powers.determinant().abs(),
            ring,
            roots: Mutex::new(roots),
            embeddings: OnceLock::new(),
            primes: Memo::default(),
        })
    }

    /// The element g(x)/denominator.
    pub(crate) fn evaluate(&self, g: &Poly, denominator: &Int) -> Element {
        Element::new(self.powers.apply(&g.remainder(&self.poly)), denominator.clone())
    }

    /// denominator·element as a polynomial in x.
    pub(crate) fn polynomial(&self, element: &[Int]) -> Poly {
        Poly::new(self.basis.apply(element))
    }
}
