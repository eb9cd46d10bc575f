//! The ring O_K/I in machine words, for an ideal whose least integer N is below 2^24.

use crate::arith::modular::{self, Reducer};
use crate::arith::{Int, MAX_DEGREE};
use crate::field::order::{Ideal, Order};

/// A residue, on those ω_i at which the Hermite basis of I has a pivot above 1. It is reduced by
/// that basis, so equal residues are equal values.
pub(crate) type Residue = [u32; MAX_DEGREE];

/// Coordinates modulo N on all of ω.
pub(crate) type Coordinates = [u64; MAX_DEGREE];

pub(crate) struct ResidueRing {
    reducer: Reducer,
    degree: usize,
    /// The Hermite basis of I.
    pub(crate) basis: Vec<Coordinates>,
    kept: Vec<usize>,
    /// Whether every pivot is 1 or N, so that the kept coordinates are free modulo N.
    is_free: bool,
    /// The products of the kept ω_i, as d×d×d numbers.
    table: Vec<u64>,
}

pub(crate) fn coordinates_modulo(element: &[Int], modulus: u64) -> Coordinates {
    std::array::from_fn(|i| element.get(i).map_or(0, |x| x.residue(modulus)))
}

/// y −= factor·row modulo N, for factor and entries at most N.
pub(crate) fn subtract_row(y: &mut Coordinates, factor: u64, row: &Coordinates, modulus: u64) {
    if factor != 0 {
        y.iter_mut()
            .zip(row)
            .filter(|(_, x)| **x != 0)
            .for_each(|(y, x)| *y = (*y + factor * (modulus - x)) % modulus);
    }
}

/// The Hermite basis of an ideal that contains an integer below 2^24.
pub(crate) fn small_basis(ideal: &Ideal) -> Vec<Coordinates> {
    ideal.basis().rows().map(|row| coordinates_modulo(row, 1 << 24)).collect()
}

/// Evaluates an expression with the number of kept coordinates as a constant, if it is small.
macro_rules! with_dimension {
    ($ring:expr, $name:ident => $body:expr) => {
        with_dimension!($ring, $name => $body, 1, 2, 3, 4)
    };
    ($ring:expr, $name:ident => $body:expr, $($small:literal),*) => {
        match $ring.kept.len() {
            $($small => {
                const $name: usize = $small;
                $body
            })*
            _ => {
                const $name: usize = MAX_DEGREE;
                $body
            }
        }
    };
}

impl ResidueRing {
    pub(crate) fn new(order: &Order, ideal: &Ideal) -> Self {
        assert!(ideal.least_integer().bits() <= 24);
        let degree = order.degree();
        let basis = small_basis(ideal);
        let modulus = basis[0][0];
        let kept: Vec<usize> = (0..degree).filter(|&i| basis[i][i] > 1).collect();
        let is_free = kept.iter().all(|&i| basis[i][i] == modulus && basis[i][..i].iter().all(|&x| x == 0));
        let mut ring =
            Self { reducer: Reducer::new(modulus), degree, basis, kept, is_free, table: Vec::new() };
        let pairs = ring.kept.iter().flat_map(|&i| ring.kept.iter().map(move |&j| &order.table[i][j]));
        ring.table = pairs
            .flat_map(|product| ring.reduce(product).into_iter().take(ring.kept.len()).map(u64::from))
            .collect();
        ring
    }

    pub(crate) fn modulus(&self) -> u64 {
        self.reducer.modulus
    }

    pub(crate) fn reduce(&self, element: &[Int]) -> Residue {
        self.canonical(coordinates_modulo(element, self.modulus()))
    }

    /// The residue of coordinates that lie in [0, N).
    pub(crate) fn canonical(&self, mut y: Coordinates) -> Residue {
        for i in (0..self.degree).rev() {
            if y[i] >= self.basis[i][i] {
                let quotient = y[i] / self.basis[i][i];
                subtract_row(&mut y, quotient, &self.basis[i], self.modulus());
            }
        }
        std::array::from_fn(|t| self.kept.get(t).map_or(0, |&i| y[i] as u32))
    }

    pub(crate) fn lift(&self, residue: &Residue) -> Coordinates {
        let mut y = [0; MAX_DEGREE];
        self.kept.iter().zip(residue).for_each(|(&i, &x)| y[i] = x.into());
        y
    }

    pub(crate) fn one(&self) -> Residue {
        std::array::from_fn(|i| u32::from(i == 0 && self.modulus() > 1))
    }

    pub(crate) fn multiply(&self, a: &Residue, b: &Residue) -> Residue {
        with_dimension!(self, D => self.widen(self.multiply_in::<D>(&narrow(a), &narrow(b))))
    }

    pub(crate) fn multiplier(&self, factor: &Residue) -> Multiplier<'_> {
        let row = |j: usize| self.multiply(factor, &std::array::from_fn(|i| u32::from(i == j)));
        Multiplier { ring: self, rows: (0..self.kept.len()).map(row).collect() }
    }

    pub(crate) fn power(&self, base: &Residue, exponent: u64) -> Residue {
        with_dimension!(self, D => {
            self.widen(modular::power(&narrow(base), exponent, narrow(&self.one()), |a, b| self.multiply_in::<D>(a, b)))
        })
    }

    /// The product on the kept coordinates modulo N, not yet reduced by the basis. D is their number,
    /// which unrolls the loops, or `MAX_DEGREE`.
    #[inline(always)]
    fn multiply_in<const D: usize>(&self, a: &[u64; D], b: &[u64; D]) -> [u64; D] {
        let d = if D < MAX_DEGREE { D } else { self.kept.len() };
        // 81 products of three residues below 2^19, or of two below 2^24, fit in a word.
        let is_small = self.modulus() < 1 << 19;
        let table = &self.table[..d * d * d];
        let mut sums = [0; D];
        for i in 0..d {
            for j in 0..=i {
                let product = a[i] * b[j] + if j < i { a[j] * b[i] } else { 0 };
                let product = if is_small { product } else { self.reducer.reduce(product) };
                (0..d).for_each(|t| sums[t] += product * table[(i * d + j) * d + t]);
            }
        }
        sums[..d].iter_mut().for_each(|sum| *sum = self.reducer.reduce(*sum));
        sums
    }

    #[inline(always)]
    fn widen<const D: usize>(&self, kept: [u64; D]) -> Residue {
        let mut residue = [0; MAX_DEGREE];
        residue.iter_mut().zip(kept).for_each(|(x, y)| *x = y as u32);
        if self.is_free { residue } else { self.canonical(self.lift(&residue)) }
    }
}

/// The product with one residue, as a matrix.
pub(crate) struct Multiplier<'a> {
    ring: &'a ResidueRing,
    rows: Vec<Residue>,
}

impl Multiplier<'_> {
    #[inline]
    pub(crate) fn apply(&self, residue: &mut Residue) {
        *residue = with_dimension!(self.ring, D => self.ring.widen(self.product::<D>(residue)));
    }

    /// The factor times each of the n elements ω_j, for an ideal N·O_K. That keeps all coordinates, unless N = 1.
    pub(crate) fn rows(&self, degree: usize) -> Vec<Coordinates> {
        (0..degree).map(|j| self.rows.get(j).map_or([0; MAX_DEGREE], |row| self.ring.lift(row))).collect()
    }

    /// Ten products of residues below 2^24 fit in a word.
    #[inline(always)]
    fn product<const D: usize>(&self, residue: &Residue) -> [u64; D] {
        let d = if D < MAX_DEGREE { D } else { self.rows.len() };
        let mut sums = [0; D];
        for (row, &x) in self.rows[..d].iter().zip(residue) {
            (0..d).for_each(|t| sums[t] += u64::from(x) * u64::from(row[t]));
        }
        sums[..d].iter_mut().for_each(|sum| *sum = self.ring.reducer.reduce(*sum));
        sums
    }
}

#[inline(always)]
fn narrow<const D: usize>(residue: &Residue) -> [u64; D] {
    std::array::from_fn(|i| residue[i].into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::field::testing::order;

    #[test]
    fn word_products_agree_with_exact_ones() {
        let mut random = Random::new(9);
        for order in [order(&[8, -10, -1, 1]), order(&[2, 0, -4, 0, 1])] {
            for (p, exponent) in [(2, 1), (2, 7), (31, 2), (7, 3), (9_999_991, 1)] {
                for prime in order.primes_over(p).iter() {
                    let ring = ResidueRing::new(&order, &prime.ideal.pow(&order, exponent));
                    let [a, b] = [(); 2].map(|()| {
                        (0..order.degree()).map(|_| random.signed(1 << 40).into()).collect::<Vec<Int>>()
                    });
                    let (mut product, wanted) = (ring.reduce(&a), ring.reduce(&order.multiply(&a, &b)));
                    assert_eq!(ring.multiply(&product, &ring.reduce(&b)), wanted);
                    ring.multiplier(&ring.reduce(&b)).apply(&mut product);
                    assert_eq!(product, wanted);
                }
            }
        }
    }
}
