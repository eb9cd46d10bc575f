//! Other generators of the field: their polynomials, a small one, and whether two polynomials define one field.

use super::{Element, Order};
use crate::arith::abelian::mixed_radix;
use crate::arith::modular::primes_from;
use crate::arith::{Int, Matrix, Poly, dot, short_vectors};

/// The primes whose splitting is compared before a root is searched for.
const COMPARED_PRIMES: usize = 25;

impl Order {
    /// By Newton's identities.
    pub(crate) fn characteristic_polynomial(&self, y: &[Int]) -> Poly {
        let mut power = y.to_vec();
        let mut sums = Vec::new();
        let mut coefficients = vec![Int::ONE];
        for k in 1..=self.degree() {
            sums.push(dot(&power, &self.trace_form[0]));
            coefficients.insert(0, -dot(&sums, &coefficients) / Int::from(k));
            power = self.multiply(&power, y);
        }
        Poly::new(coefficients)
    }

    /// Tr(y²)
    pub(crate) fn square_length(&self, y: &[Int]) -> Int {
        dot(&self.trace_form.apply(y), y)
    }

    fn powers_of(&self, y: &[Int]) -> Matrix {
        let powers =
            std::iter::successors(Some(self.integer(Int::ONE)), |power| Some(self.multiply(power, y)));
        Matrix::from_rows(self.degree(), powers.take(self.degree()))
    }

    /// A short algebraic integer that generates the field: from the reduced basis if one does, else a small sum of it.
    pub(crate) fn small_generator(&self) -> Vec<Int> {
        let n = self.degree();
        let generates = |y: &Vec<Int>| !self.powers_of(y).determinant().is_zero();
        let in_base = |base: u64| {
            let digits = |number| {
                std::iter::once(0)
                    .chain(mixed_radix(number, std::iter::repeat_n(base, n - 1)))
                    .map(Int::from)
                    .collect()
            };
            let mut candidates: Vec<Vec<Int>> = (0..base.pow(n as u32 - 1)).map(digits).collect();
            candidates.sort_by_cached_key(|y| self.square_length(y));
            candidates.into_iter().find(generates)
        };
        let y = (2..).find_map(in_base).expect("the subfields do not cover the field");
        if dot(&y, &self.trace_form[0]).is_negative() { y.iter().map(|c| -c).collect() } else { y }
    }

    /// An element of this order as one of `other`, whose x is the generator y.
    pub(crate) fn rewrite(&self, element: &[Int], y: &[Int], other: &Self) -> Element {
        let (inverse, scale) = self.powers_of(y).inverse();
        other.evaluate(&Poly::new(inverse.apply(element)), &scale)
    }

    /// Whether two orders are proved to be isomorphic, by a root of one's generator in the other.
    pub(crate) fn is_isomorphic(&self, other: &Self) -> bool {
        let degrees = |order: &Self, p: u64| {
            let mut degrees = order.residue_degrees(p, order.degree());
            degrees.sort_unstable();
            degrees
        };
        let splits_alike =
            || primes_from(2).take(COMPARED_PRIMES).all(|p| degrees(self, p) == degrees(other, p));
        if (self.degree(), &self.discriminant) != (other.degree(), &other.discriminant) || !splits_alike() {
            return false;
        }
        // The discriminant determines a quadratic field.
        self.degree() <= 2 || {
            let y = other.small_generator();
            let length = other.square_length(&y);
            let poly = other.characteristic_polynomial(&y);
            let is_root =
                |z: &[Int]| self.square_length(z) == length && self.characteristic_polynomial(z) == poly;
            short_vectors::find(&self.trace_form, length.to_f64(), is_root).is_some()
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::field::testing::order;

    #[test]
    fn isomorphism_is_finer_than_the_discriminant() {
        assert!(order(&[1, -2, -1, 1]).is_isomorphic(&order(&[-1, -2, 1, 1])));
        assert!(order(&[1, 0, -10, 0, 1]).is_isomorphic(&order(&[1, 0, -4, 0, 1])));
        // The two cyclic cubic fields of conductor 63.
        assert!(!order(&[-35, -21, 0, 1]).is_isomorphic(&order(&[-28, -21, 0, 1])));
    }
}
