//! The factors of a monic polynomial over R, and through them its factors over Z.

use super::ball::{Ball, Rounded};
use super::complex::Complex;
use super::complex_roots::{LIKELY_BITS, complex_roots, likely_roots};
use crate::arith::{Int, Poly};

/// The fraction of a sum of up to 2^8 traces is held in 64 bits, of which these last ones may be wrong.
const UNSURE_BITS: u32 = 10;

/// The roots of a polynomial with no repeated factor.
pub(crate) struct Roots {
    pub(crate) real: Vec<Ball>,
    /// One of each conjugate pair.
    pub(crate) upper: Vec<Complex>,
    bits: i64,
}

impl Roots {
    /// To at least 64 bits after the point, unless the roots cannot be told apart.
    pub(crate) fn new(poly: &Poly, bits: i64) -> Option<Self> {
        Self::paired(&complex_roots(poly, bits.max(66))?, bits)
    }

    /// From floats, so that they may only suggest. There are as many as the degree asks for.
    pub(crate) fn likely(poly: &Poly) -> Option<Self> {
        let roots = Self::paired(&likely_roots(poly), LIKELY_BITS)?;
        (roots.real.len() + 2 * roots.upper.len() == poly.degree()).then_some(roots)
    }

    fn paired(all: &[Complex], bits: i64) -> Option<Self> {
        let mut roots = Self { real: Vec::new(), upper: Vec::new(), bits };
        for z in all {
            if z.imaginary.holds_zero() {
                // If its mirror image meets no other ball, the root is its own conjugate.
                let mirrored = all.iter().filter(|other| other.minus(&z.conjugate()).holds_zero());
                (mirrored.count() == 1).then(|| roots.real.push(z.real.clone()))?;
            } else if z.imaginary.to_fixed(z.imaginary.log_radius() as i64).0.sign() > 0 {
                roots.upper.push(z.clone());
            }
        }
        Some(roots)
    }

    /// The coefficients of a product of monic polynomials, each given without its leading one.
    pub(crate) fn product(&self, factors: impl Iterator<Item = Vec<Ball>>) -> Vec<Ball> {
        let mut product = vec![Ball::of_integer(1, 2 * self.bits)];
        for lower in factors {
            let mut next = [vec![Ball::ZERO; lower.len()], product.clone()].concat();
            for (i, c) in lower.iter().enumerate() {
                next[i..].iter_mut().zip(&product).for_each(|(sum, x)| *sum = &*sum + &(c * x));
            }
            product = next;
        }
        product
    }

    /// Tries every set of the factors over R whose trace may be an integer. There must be at most 20 or so of them, and the
    /// roots must be precise enough to round a product of half of them.
    pub(crate) fn proper_factor(&self, poly: &Poly) -> Option<Poly> {
        let linear = self.real.iter().map(|root| vec![-root]);
        let quadratic = self.upper.iter().map(|z| vec![z.norm(), -&z.real.clone().shift(1)]);
        let factors: Vec<Vec<Ball>> = linear.chain(quadratic).collect();
        let fraction = |lower: &Vec<Ball>| {
            let fixed = lower[lower.len() - 1].to_fixed(-64).0.mod_floor(&(&Int::ONE << 64));
            u64::try_from(&*fixed.big()).expect("it is below 2^64")
        };
        let fractions: Vec<u64> = factors.iter().map(fraction).collect();
        (1..1usize << factors.len()).find_map(|set| {
            let chosen = || (0..factors.len()).filter(move |i| set >> i & 1 == 1);
            let trace = chosen().fold(0u64, |sum, i| sum.wrapping_add(fractions[i]));
            let degree: usize = chosen().map(|i| factors[i].len()).sum();
            if (trace as i64).unsigned_abs() >> UNSURE_BITS != 0 || 2 * degree > poly.degree() {
                return None;
            }
            let integer = |ball: &Ball| {
                if let Rounded::Integer(integer) = ball.rounded() { Some(integer) } else { None }
            };
            let product = self.product(chosen().map(|i| factors[i].clone()));
            let factor = Poly::new(product.iter().map(integer).collect::<Option<_>>()?);
            poly.remainder(&factor).iter().all(Int::is_zero).then_some(factor)
        })
    }
}
