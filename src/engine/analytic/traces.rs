//! The number of roots of a polynomial modulo many primes at once, with one prime in each lane.
//!
//! It is the trace of y ↦ y^p on F_p\[x\]/(polynomial), to which a root gives 1 and any other factor 0. That needs no
//! gcd, and so no branch. The trace of y ↦ δ^((p−1)/2)·y^p is the sum of the Legendre symbols of δ at the roots.

use fearless_simd::Level;
use fearless_simd::prelude::*;

use crate::arith::{Int, MAX_DEGREE};
use crate::engine::simd::{ROUNDER, with_floats};

/// A residue is at most p/2 + 2 in size, and a sum has at most 2n − 1 products of two. Below this p, that and one more p
/// stay under 2^53.
pub(super) fn narrow_limit(degree: usize) -> u64 {
    ((1u64 << 55) / (2 * degree as u64 + 1)).isqrt()
}

/// Up to here one factor of each product is cut into two digits of the base `DIGIT`, each at most 2^15 + 1 in size. A sum
/// has 19 products below 2^46.1, and then a residue times the base: less than 2^51.
pub(super) const PRIME_LIMIT: u64 = 1 << 32;
const DIGIT: f64 = 65536.0;

/// The trace for each prime, which must be above 2n and below `PRIME_LIMIT`. `monic` and `twist` have the constant term
/// first, and `twist` is δ as a polynomial of degree below n.
pub(super) fn traces(level: Level, monic: &[Int], twist: Option<&[Int]>, primes: &[u64]) -> Vec<i64> {
    with_floats!(level, simd => in_lanes(simd, monic, twist, primes))
}

fn in_lanes<S: Simd>(simd: S, monic: &[Int], twist: Option<&[Int]>, primes: &[u64]) -> Vec<i64> {
    let mut traces = Vec::with_capacity(primes.len());
    for chunk in primes.chunks(S::f64s::LEN) {
        let found = simd.vectorize(
            #[inline(always)]
            || Algebra::new(simd, monic, chunk).trace(twist),
        );
        traces.extend(found.as_slice()[..chunk.len()].iter().map(|&trace| trace as i64));
    }
    traces
}

type Element<S> = [<S as Simd>::f64s; MAX_DEGREE];

struct Algebra<'a, S: Simd> {
    simd: S,
    degree: usize,
    primes: &'a [u64],
    /// Whether products need two digits.
    is_wide: bool,
    modulus: S::f64s,
    reciprocal: S::f64s,
    /// The coefficients of the polynomial, but for the leading one.
    lower: Element<S>,
}

impl<'a, S: Simd> Algebra<'a, S> {
    #[inline(always)]
    fn new(simd: S, monic: &[Int], primes: &'a [u64]) -> Self {
        let degree = monic.len() - 1;
        let zero = S::f64s::splat(simd, 0.0);
        let is_wide = primes.iter().any(|&p| p >= narrow_limit(degree));
        let mut algebra = Self {
            simd,
            degree,
            primes,
            is_wide,
            modulus: zero,
            reciprocal: zero,
            lower: [zero; MAX_DEGREE],
        };
        algebra.modulus = algebra.lanes(|p| p);
        algebra.reciprocal = algebra.constant(1.0)[0] / algebra.modulus;
        algebra.lower = algebra.element(&monic[..degree]);
        algebra
    }

    /// Spare lanes repeat the last prime.
    #[inline(always)]
    fn lanes(&self, of_prime: impl Fn(u64) -> u64) -> S::f64s {
        S::f64s::from_fn(self.simd, |lane| {
            of_prime(self.primes[lane.min(self.primes.len() - 1)]) as i64 as f64
        })
    }

    /// Exact, as `simd::Divisor::reduce` is.
    #[inline(always)]
    fn reduce(&self, x: S::f64s) -> S::f64s {
        x - (x.mul_add(self.reciprocal, ROUNDER) - ROUNDER) * self.modulus
    }

    #[inline(always)]
    fn constant(&self, value: f64) -> Element<S> {
        let mut element = [S::f64s::splat(self.simd, 0.0); MAX_DEGREE];
        element[0] = S::f64s::splat(self.simd, value);
        element
    }

    #[inline(always)]
    fn element(&self, coefficients: &[Int]) -> Element<S> {
        let mut element = self.constant(0.0);
        for (residue, c) in element.iter_mut().zip(coefficients) {
            *residue = self.reduce(if c.bits() <= 50 {
                S::f64s::splat(self.simd, c.to_f64())
            } else {
                self.lanes(|p| c.residue(p))
            });
        }
        element
    }

    /// The digits of a residue, the lowest first. With one digit it is the residue itself.
    #[inline(always)]
    fn digits<const D: usize>(&self, x: S::f64s) -> [S::f64s; D] {
        let mut digits = [x; D];
        if D > 1 {
            digits[D - 1] = x.mul_add(1.0 / DIGIT, ROUNDER) - ROUNDER;
            digits[0] = digits[D - 1].mul_add(-DIGIT, x);
        }
        digits
    }

    /// The residue of sums that belong to the digits.
    #[inline(always)]
    fn join<const D: usize>(&self, sums: [S::f64s; D]) -> S::f64s {
        self.reduce(if D > 1 { self.reduce(sums[D - 1]).mul_add(DIGIT, sums[0]) } else { sums[0] })
    }

    /// a·b, and times x in the lanes where `raised` is 1 and not 0.
    #[inline(never)]
    fn multiply(&self, a: &Element<S>, b: &Element<S>, raised: Option<S::f64s>) -> Element<S> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                if self.is_wide {
                    self.in_digits::<2>(a, b, raised)
                } else {
                    self.in_digits::<1>(a, b, raised)
                }
            },
        )
    }

    #[inline(always)]
    fn in_digits<const D: usize>(
        &self,
        a: &Element<S>,
        b: &Element<S>,
        raised: Option<S::f64s>,
    ) -> Element<S> {
        let n = self.degree;
        let mut product = self.constant(0.0);
        let mut sums = [[product[0]; D]; 2 * MAX_DEGREE];
        for i in 0..n {
            add_products::<S, D>(&mut sums[i..i + n], self.digits(a[i]), b);
        }
        if let Some(raised) = raised {
            let kept = self.constant(1.0)[0] - raised;
            let mut below = [product[0]; D];
            for sum in &mut sums[..2 * n] {
                for d in 0..D {
                    (sum[d], below[d]) = (below[d].mul_add(raised, sum[d] * kept), sum[d]);
                }
            }
        }
        for top in (n..2 * n - usize::from(raised.is_none())).rev() {
            let factor = self.digits(-self.join(sums[top]));
            add_products::<S, D>(&mut sums[top - n..top], factor, &self.lower);
        }
        for i in 0..n {
            product[i] = self.join(sums[i]);
        }
        product
    }

    #[inline(always)]
    fn trace(&self, twist: Option<&[Int]>) -> S::f64s {
        let one = self.constant(1.0);
        let bits = self.primes.iter().max().map_or(0, |p| p.ilog2());
        let mut frobenius = one;
        let mut image = one;
        for bit in (0..=bits).rev() {
            frobenius = self.multiply(&frobenius, &frobenius, Some(self.lanes(|p| p >> bit & 1)));
        }
        if let Some(twist) = twist {
            let delta = self.element(twist);
            // (p − 1)/2 is p without its last bit.
            for bit in (1..=bits).rev() {
                let is_set = self.lanes(|p| p >> bit & 1);
                let mut factor = one;
                for i in 0..self.degree {
                    factor[i] = is_set.mul_add(delta[i] - one[i], one[i]);
                }
                image = self.multiply(&self.multiply(&image, &image, None), &factor, None);
            }
        }
        let mut trace = image[0];
        for i in 1..self.degree {
            image = self.multiply(&image, &frobenius, None);
            trace += image[i];
        }
        self.reduce(trace)
    }
}

#[inline(always)]
fn add_products<S: Simd, const D: usize>(sums: &mut [[S::f64s; D]], digits: [S::f64s; D], row: &Element<S>) {
    for (sum, &entry) in sums.iter_mut().zip(row) {
        for d in 0..D {
            sum[d] = digits[d].mul_add(entry, sum[d]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::{centered, pow, primes_from};
    use crate::arith::poly_mod::PolyRing;
    use crate::arith::random::Random;
    use crate::engine::simd::available;

    #[test]
    fn agrees_with_the_roots_at_every_level_up_to_the_limit() {
        let mut random = Random::new(23);
        for degree in 1..=MAX_DEGREE {
            let mut draw = |power: usize| {
                (0..degree).map(|_| Int::from(random.signed(1 << 40)).pow(power)).collect::<Vec<_>>()
            };
            let (monic, delta) = ([draw(1 + degree % 2), vec![Int::ONE]].concat(), draw(2 - degree % 2));
            let below = |limit: u64| primes_from(limit - 400).take_while(move |&p| p < limit);
            let primes: Vec<u64> = primes_from(23)
                .take(21)
                .chain(below(narrow_limit(degree)))
                .chain(below(PRIME_LIMIT))
                .collect();
            for twist in [None, Some(&delta[..])] {
                let plain = |&p: &u64| {
                    let ring = PolyRing::new(p);
                    let symbol = |root| {
                        twist.map_or(1, |delta| centered(pow(ring.evaluate(delta, root), p / 2, p), p))
                    };
                    ring.roots(&ring.reduce(&monic)).into_iter().map(symbol).sum()
                };
                let wanted: Vec<i64> = primes.iter().map(plain).collect();
                for (name, level) in available() {
                    assert_eq!(traces(level, &monic, twist, &primes), wanted, "{name}, degree {degree}");
                }
            }
        }
    }
}
