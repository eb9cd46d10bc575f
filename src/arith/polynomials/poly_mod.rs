//! Polynomials of small degree over a prime field, and their factors (Cantor–Zassenhaus).

use crate::arith::modular::{self, Reducer};
use crate::arith::random::Random;
use crate::arith::{Int, MAX_DEGREE};

/// Primes stay below this, so that 2·MAX_DEGREE + 1 terms below it add up in a word: 21·2^59 < 2^64.
pub(crate) const PRIME_LIMIT: u64 = 1 << 59;

/// Below this, a product of two residues is itself such a term.
const SMALL_PRIME: u64 = 1 << 29;

/// The constant term comes first, and the coefficients from `length` on are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PolyMod {
    length: usize,
    terms: [u64; MAX_DEGREE + 1],
}

impl PolyMod {
    fn new(coefficients: &[u64]) -> Self {
        let length = coefficients.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1);
        let terms = std::array::from_fn(|i| if i < length { coefficients[i] } else { 0 });
        Self { length, terms }
    }

    pub(crate) fn coefficients(&self) -> &[u64] {
        &self.terms[..self.length]
    }

    pub(crate) fn degree(&self) -> usize {
        self.length.saturating_sub(1)
    }
}

/// The ring F_p\[x\].
#[derive(Clone, Copy)]
pub(crate) struct PolyRing(Reducer);

impl PolyRing {
    pub(crate) fn new(prime: u64) -> Self {
        assert!(prime < PRIME_LIMIT);
        Self(Reducer::new(prime))
    }

    pub(crate) fn reduce(self, coefficients: &[Int]) -> PolyMod {
        let residue = |i: usize| coefficients.get(i).map_or(0, |c| c.residue(self.0.modulus));
        PolyMod::new(&std::array::from_fn::<u64, { MAX_DEGREE + 1 }, _>(residue))
    }

    /// A number below `PRIME_LIMIT` that is congruent to a·b, for a, b ≤ p.
    #[inline]
    fn product(self, a: u64, b: u64) -> u64 {
        if self.0.modulus < SMALL_PRIME { a * b } else { modular::mul(a, b, self.0.modulus) }
    }

    /// The value of an integer polynomial at a residue.
    pub(crate) fn evaluate(self, coefficients: &[Int], x: u64) -> u64 {
        coefficients
            .iter()
            .rev()
            .fold(0, |value, c| self.0.reduce(self.product(value, x) + c.residue(self.0.modulus)))
    }

    fn subtract(self, a: &PolyMod, b: &PolyMod) -> PolyMod {
        let difference = |i: usize| modular::sub(a.terms[i], b.terms[i], self.0.modulus);
        PolyMod::new(&std::array::from_fn::<u64, { MAX_DEGREE + 1 }, _>(difference))
    }

    /// Divides unreduced sums by a monic polynomial of degree n in place: the first n entries
    /// become the remainder, and the others the quotient.
    #[inline]
    fn divide_in_place(self, sums: &mut [u64], monic: &PolyMod) {
        let n = monic.degree();
        for top in (0..sums.len()).rev() {
            sums[top] = self.0.reduce(sums[top]);
            if top >= n {
                let factor = self.0.modulus - sums[top];
                sums[top - n..top]
                    .iter_mut()
                    .zip(&monic.terms)
                    .for_each(|(sum, c)| *sum += self.product(factor, *c));
            }
        }
    }

    /// (quotient, remainder) by a monic polynomial.
    fn divide(self, a: &PolyMod, monic: &PolyMod) -> (PolyMod, PolyMod) {
        let mut sums = a.terms;
        self.divide_in_place(&mut sums[..a.length], monic);
        let (remainder, quotient) = sums.split_at(monic.degree());
        (PolyMod::new(quotient), PolyMod::new(remainder))
    }

    fn multiply(self, a: &PolyMod, b: &PolyMod, monic: &PolyMod) -> PolyMod {
        let mut sums = [0; 2 * MAX_DEGREE];
        for (i, x) in a.coefficients().iter().enumerate() {
            sums[i..].iter_mut().zip(b.coefficients()).for_each(|(sum, y)| *sum += self.product(*x, *y));
        }
        self.divide_in_place(&mut sums[..(a.length + b.length).saturating_sub(1)], monic);
        PolyMod::new(&sums[..monic.degree()])
    }

    fn power(self, base: &PolyMod, exponent: u64, monic: &PolyMod) -> PolyMod {
        let base = self.divide(base, monic).1;
        modular::power(&base, exponent, PolyMod::new(&[1]), |a, b| self.multiply(a, b, monic))
    }

    /// The monic gcd of a monic polynomial and any other.
    fn gcd(self, monic: &PolyMod, other: &PolyMod) -> PolyMod {
        let mut a = *monic;
        let mut b = *other;
        while b.length > 1 {
            let scale = modular::inverse(b.terms[b.degree()], self.0.modulus).expect("a nonzero residue");
            b.terms[..b.length].iter_mut().for_each(|c| *c = self.0.reduce(self.product(*c, scale)));
            (a, b) = (b, self.divide(&a, &b).1);
        }
        if b.length == 0 { a } else { PolyMod::new(&[1]) }
    }

    /// Visits, for each degree up to `largest`, the product of the different irreducible factors of that degree of a
    /// monic polynomial.
    fn for_each_degree(self, monic: &PolyMod, largest: usize, mut visit: impl FnMut(usize, &PolyMod)) {
        let x = PolyMod::new(&[0, 1]);
        let mut rest = *monic;
        let mut frobenius = x;
        for degree in 1..=largest {
            if rest.degree() < 2 * degree {
                if (1..=largest).contains(&rest.degree()) {
                    visit(rest.degree(), &rest);
                }
                break;
            }
            frobenius = self.power(&frobenius, self.0.modulus, &rest);
            let mut common = self.gcd(&rest, &self.subtract(&frobenius, &x));
            visit(degree, &common);
            while common.degree() > 0 && degree < largest {
                rest = self.divide(&rest, &common).0;
                common = self.gcd(&common, &self.divide(&rest, &common).1);
            }
        }
    }

    /// The degrees, up to `largest`, of the different irreducible factors of a monic polynomial.
    pub(crate) fn degrees(self, monic: &PolyMod, largest: usize) -> Vec<usize> {
        let mut degrees = Vec::new();
        self.for_each_degree(monic, largest, |degree, product| {
            degrees.extend(std::iter::repeat_n(degree, product.degree() / degree))
        });
        degrees
    }

    /// The same degrees, each with whether δ is a square modulo that factor. p must be odd, and δ prime to the polynomial.
    pub(crate) fn symbols(self, monic: &PolyMod, delta: &PolyMod, largest: usize) -> Vec<(usize, bool)> {
        let p = self.0.modulus;
        let mut symbols = Vec::new();
        self.for_each_degree(monic, largest, |degree, product| {
            if product.degree() > 0 {
                // δ^((p^d − 1)/2) is the product of the d conjugates of δ^((p − 1)/2).
                let conjugates = std::iter::successors(Some(self.power(delta, p / 2, product)), |y| {
                    Some(self.power(y, p, product))
                });
                let symbol = conjugates
                    .take(degree)
                    .reduce(|a, b| self.multiply(&a, &b, product))
                    .expect("a conjugate");
                let squares =
                    self.gcd(product, &self.subtract(&symbol, &PolyMod::new(&[1]))).degree() / degree;
                symbols.extend((0..product.degree() / degree).map(|i| (degree, i < squares)));
            }
        });
        symbols
    }

    /// The monic irreducible factors of degree at most `largest` of a monic polynomial, with their
    /// multiplicities, by degree and then by coefficients.
    pub(crate) fn factors(self, monic: &PolyMod, largest: usize) -> Vec<(PolyMod, usize)> {
        let mut found = Vec::new();
        self.for_each_degree(monic, largest, |degree, product| {
            self.split(product, degree, &mut Random::new(0), &mut found)
        });
        found.sort_unstable();
        let multiplicity = |factor: &PolyMod| {
            let quotient = |rest: &PolyMod| {
                Some(self.divide(rest, factor))
                    .filter(|(_, left)| left.length == 0)
                    .map(|(quotient, _)| quotient)
            };
            std::iter::successors(quotient(monic), quotient).count()
        };
        found.iter().map(|factor| (*factor, multiplicity(factor))).collect()
    }

    pub(crate) fn roots(self, monic: &PolyMod) -> Vec<u64> {
        let root = |(factor, _): (PolyMod, usize)| modular::sub(0, factor.terms[0], self.0.modulus);
        self.factors(monic, 1).into_iter().map(root).collect()
    }

    /// Whether a monic polynomial is a product of different linear factors.
    pub(crate) fn splits(self, monic: &PolyMod) -> bool {
        let x = PolyMod::new(&[0, 1]);
        self.power(&x, self.0.modulus, monic) == self.divide(&x, monic).1
    }

    /// Separates a product of different irreducibles that all have the given degree.
    fn split(self, product: &PolyMod, degree: usize, random: &mut Random, found: &mut Vec<PolyMod>) {
        if product.degree() <= degree {
            found.extend((product.degree() == degree).then_some(*product));
            return;
        }
        let p = self.0.modulus;
        loop {
            // Minus the trace of a random element lies in F_p on each factor; its being a square
            // (or zero, for p = 2) tells factors apart.
            let mut draws = [0; MAX_DEGREE];
            draws[..product.degree()].fill_with(|| random.below(p));
            let mut conjugate = PolyMod::new(&draws);
            let mut trace = self.subtract(&PolyMod::new(&[]), &conjugate);
            for _ in 1..degree {
                conjugate = self.power(&conjugate, p, product);
                trace = self.subtract(&trace, &conjugate);
            }
            let test = self.power(&trace, p / 2, product);
            let part = self.gcd(product, &self.subtract(&test, &PolyMod::new(&[1])));
            if (1..product.degree()).contains(&part.degree()) {
                self.split(&part, degree, random, found);
                return self.split(&self.divide(product, &part).0, degree, random, found);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Poly;

    #[test]
    fn factors_multiply_back_and_roots_are_all_found() {
        let mut random = Random::new(6);
        for round in 0..600 {
            let p = [2, 3, 5, 101, 536_870_909, 536_870_923, (1 << 59) - 55][round % 7];
            let ring = PolyRing::new(p);
            let mut poly: Vec<Int> = (0..=round % 9).map(|_| random.below(p).into()).collect();
            poly.push(Int::ONE);
            let mut product = Poly::new(vec![Int::ONE]);
            for (factor, multiplicity) in ring.factors(&ring.reduce(&poly), MAX_DEGREE) {
                let factor = Poly::new(factor.coefficients().iter().map(|&c| c.into()).collect());
                (0..multiplicity).for_each(|_| product = product.times(&factor));
            }
            assert_eq!(ring.reduce(product.coefficients()), ring.reduce(&poly));
            if p < 1000 {
                let mut roots = ring.roots(&ring.reduce(&poly));
                roots.sort_unstable();
                assert_eq!(roots, (0..p).filter(|&x| ring.evaluate(&poly, x) == 0).collect::<Vec<_>>());
            }
        }
    }
}
