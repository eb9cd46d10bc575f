//! The primes over p: by Kummer's theorem away from the index of Z\[x\], and by splitting the algebra O_K/p at the primes
//! that divide it.

use std::sync::Arc;

use super::maximal::radical;
use super::prime::valuation;
use super::{Ideal, Order, Prime};
use crate::arith::factor::factor;
use crate::arith::hermite::{hermite_form, kernel};
use crate::arith::poly_mod::{PRIME_LIMIT, PolyMod, PolyRing};
use crate::arith::{Int, Matrix, Poly};
use crate::runtime::error::{Result, reject};

fn residue_degree(prime: &Ideal) -> usize {
    prime.basis().rows().enumerate().filter(|(i, row)| !row[*i].is_one()).count()
}

impl Order {
    /// The primes over p, by degree, in an order that depends only on the polynomial.
    pub(crate) fn primes_over(&self, p: u64) -> Arc<[Arc<Prime>]> {
        self.primes.get(p, || self.primes_up_to_degree(p, self.degree()).into_iter().map(Arc::new).collect())
    }

    /// The primes that divide an ideal.
    pub(crate) fn prime_divisors(&self, ideal: &Ideal) -> Result<Vec<Arc<Prime>>> {
        let factors = ideal
            .least_integer()
            .to_u64()
            .map(factor)
            .filter(|factors| factors.iter().all(|(p, _)| *p < PRIME_LIMIT));
        let Some(factors) = factors else {
            reject!(
                "an ideal is past the limit for factoring it: write it as a product of ideals over primes below {PRIME_LIMIT}"
            );
        };
        Ok(factors
            .iter()
            .flat_map(|(p, _)| self.primes_over(*p).to_vec())
            .filter(|prime| prime.ideal.divides(ideal))
            .collect())
    }

    pub(crate) fn primes_up_to_degree(&self, p: u64, largest: usize) -> Vec<Prime> {
        if self.index.residue(p) != 0 {
            let factors = self.factors_modulo(p, largest);
            return factors.iter().map(|(factor, e)| Prime::of_factor(self, p, factor, *e)).collect();
        }
        let mut primes: Vec<Prime> = self.split_algebra(p).iter().map(|ideal| self.name(p, ideal)).collect();
        primes.retain(|prime| prime.degree <= largest);
        primes.sort_unstable_by(|a, b| (a.degree, &a.text).cmp(&(b.degree, &b.text)));
        primes
    }

    /// The degrees, up to `largest`, of the primes over p.
    pub(crate) fn residue_degrees(&self, p: u64, largest: usize) -> Vec<usize> {
        if self.index.residue(p) != 0 {
            let ring = PolyRing::new(p);
            return ring.degrees(&ring.reduce(self.poly.coefficients()), largest);
        }
        self.split_algebra(p).iter().map(residue_degree).filter(|&degree| degree <= largest).collect()
    }

    pub(crate) fn factors_modulo(&self, p: u64, largest: usize) -> Vec<(PolyMod, usize)> {
        let ring = PolyRing::new(p);
        ring.factors(&ring.reduce(self.poly.coefficients()), largest)
    }

    /// The y with y^p ≡ y take a value in F_p at each prime over p, and separate those primes.
    fn split_algebra(&self, p: u64) -> Vec<Ideal> {
        let ring = PolyRing::new(p);
        let modulus = Int::from(p);
        let mut moved = self.frobenius(p, p);
        (0..self.degree()).for_each(|i| moved[i][i] -= Int::ONE);
        let mut parts = vec![Ideal::spanned(&radical(self, &modulus), &modulus)];
        for y in kernel(&moved, Some(&modulus)).rows() {
            let level_set = |value: u64| {
                let mut shifted = y.to_vec();
                shifted[0] -= Int::from(value);
                Ideal::generated(self, &modulus, &shifted)
            };
            let values = ring.roots(&ring.reduce(self.characteristic_polynomial(y).coefficients()));
            let levels: Vec<Ideal> = values.into_iter().map(level_set).collect();
            let refined = parts.iter().flat_map(|part| levels.iter().map(|level| part.plus(level)));
            parts = refined.filter(|part| !part.is_whole()).collect();
        }
        parts
    }

    /// Finds the first second generator among the factors of the polynomial modulo p, and then among
    /// the small combinations of the prime's Hermite basis on the powers of x.
    fn name(&self, p: u64, ideal: &Ideal) -> Prime {
        let n = self.degree();
        let ramification = valuation(self, ideal, &Ideal::rational(self, &p.into()));
        let factors = self.factors_modulo(p, n);
        let simple = factors.iter().map(|(factor, _)| Prime::of_factor(self, p, factor, ramification));
        let basis: Matrix = hermite_form(ideal.basis().times(&self.basis));
        let combination = |(base, number): (u64, u64)| {
            let digits: Vec<Int> = (0..n as u32).map(|i| (number / base.pow(i) % base).into()).collect();
            Prime::new(self, p, &Poly::new(basis.apply(&digits)), &self.denominator, ramification)
        };
        let combinations =
            (2u64..).flat_map(|base| (1..base.pow(n as u32)).map(move |number| (base, number)));
        let found = simple.chain(combinations.map(combination)).find(|prime| prime.ideal == *ideal);
        found.expect("every ideal has a second generator")
    }
}

impl Prime {
    fn new(order: &Order, p: u64, g: &Poly, denominator: &Int, ramification: usize) -> Self {
        let generator = order.evaluate(g, denominator).numerator;
        let ideal = Ideal::generated(order, &p.into(), &generator);
        let degree = residue_degree(&ideal);
        let text = if degree == order.degree() {
            p.to_string()
        } else {
            format!("({p},{})", g.text('x', denominator).replace(' ', ""))
        };
        Self { p, degree, ramification, ideal, generator, text }
    }

    /// The prime (p, factor(x)), for an irreducible factor of the polynomial modulo a p that does
    /// not divide the index.
    pub(crate) fn of_factor(order: &Order, p: u64, factor: &PolyMod, multiplicity: usize) -> Self {
        let g = Poly::new(factor.coefficients().iter().map(|&c| c.into()).collect());
        Self::new(order, p, &g, &Int::ONE, multiplicity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::testing::order;

    #[test]
    fn the_primes_over_p_multiply_to_p() {
        // Index 2 for every generator; index 6; index 4 with ramification; index 2^6·3^6.
        for poly in [&[8, -10, -1, 1][..], &[-45, 0, 1], &[4, 0, -6, 0, 1], &[2592, 0, -144, 0, 1]] {
            let order = order(poly);
            for p in [2, 3, 5, 7, 31] {
                let primes = order.primes_over(p);
                let power = |prime: &Arc<Prime>| prime.ideal.pow(&order, prime.ramification as u64);
                let product = primes.iter().map(power).reduce(|a, b| a.times(&order, &b));
                assert_eq!(product, Some(Ideal::rational(&order, &p.into())));
            }
        }
        assert_eq!(order(&[8, -10, -1, 1]).primes_over(2).len(), 3);
    }
}
