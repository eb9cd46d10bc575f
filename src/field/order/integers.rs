//! The ring of integers O_K of K = Q\[x\]/(polynomial), by its multiplication table.
//!
//! An algebraic integer is its row of coordinates on a basis ω_1 = 1, ω_2, ..., ω_n that is reduced
//! for the trace form. The dual basis ω* spans the inverse different.

use std::sync::{Arc, Mutex, OnceLock};

use super::embedding::Embeddings;
use super::ring::Ring;
use super::{Element, Prime, defining, maximal};
use crate::arith::roots::RealRoots;
use crate::arith::{Int, Poly, lll, modular};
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

impl Order {
    pub(crate) fn one(&self) -> Element {
        Element::integral(self.integer(Int::ONE))
    }

    pub(crate) fn times(&self, a: &Element, b: &Element) -> Element {
        Element::new(self.multiply(&a.numerator, &b.numerator), &a.denominator * &b.denominator)
    }

    /// The inverse of a nonzero element.
    pub(crate) fn inverse(&self, element: &Element) -> Element {
        let (inverse, scale) = self.multiplication(&element.numerator).inverse();
        Element::new(inverse[0].iter().map(|x| x * &element.denominator).collect(), scale)
    }

    /// Multiplies in a balanced tree, so that a long product costs little more than its last step.
    pub(crate) fn product(&self, factors: &[Element]) -> Element {
        match factors {
            [] => self.one(),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.times(&self.product(left), &self.product(right))
            }
        }
    }

    /// Π base_i^exponent_i
    pub(crate) fn power_product(&self, bases: &[Element], exponents: impl Iterator<Item = i64>) -> Element {
        let power = |(base, exponent): (&Element, i64)| {
            let base = if exponent < 0 { &self.inverse(base) } else { base };
            modular::power(base, exponent.unsigned_abs(), self.one(), |a, b| self.times(a, b))
        };
        let powers: Vec<Element> =
            bases.iter().zip(exponents).filter(|pair| pair.1 != 0).map(power).collect();
        self.product(&powers)
    }
}
