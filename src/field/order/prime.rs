//! Prime ideals.

use super::Ideal;
use super::ring::Ring;
use crate::arith::Int;
use crate::arith::hermite::kernel;

#[derive(Debug)]
pub(crate) struct Prime {
    pub(crate) p: u64,
    pub(crate) degree: usize,
    pub(crate) ramification: usize,
    pub(crate) ideal: Ideal,
    /// The prime is (p, generator).
    pub(crate) generator: Vec<Int>,
    /// Its one printed form, which depends only on the polynomial.
    pub(crate) text: String,
}

impl Prime {
    pub(crate) fn norm(&self) -> Int {
        Int::from(self.p).pow(self.degree)
    }

    /// An element of p·P⁻¹ outside p·O_K. Over p it has the valuation −1 at P, and is integral elsewhere.
    pub(crate) fn cofactor(&self, order: &Ring) -> Vec<Int> {
        let annihilator = kernel(&order.multiplication(&self.generator), Some(&self.p.into()));
        annihilator
            .rows()
            .find(|row| row.iter().any(|x| x.residue(self.p) != 0))
            .expect("P divides p")
            .to_vec()
    }

    /// The exponent of this prime in an ideal.
    pub(crate) fn valuation(&self, order: &Ring, ideal: &Ideal) -> usize {
        valuation(order, &self.ideal, ideal)
    }
}

pub(super) fn valuation(order: &Ring, prime: &Ideal, ideal: &Ideal) -> usize {
    let powers = std::iter::successors(Some(prime.clone()), |power| Some(power.times(order, prime)));
    powers.take_while(|power| power.divides(ideal)).count()
}
