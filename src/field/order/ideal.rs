//! Nonzero integral ideals.

use super::ring::Ring;
use crate::arith::hermite::{coordinates, hermite_form_modulo};
use crate::arith::{Int, Matrix, modular};

/// An ideal by its Hermite basis, so equal ideals are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ideal(Matrix);

impl Ideal {
    /// m·O_K, for m > 0.
    pub(crate) fn rational(order: &Ring, m: &Int) -> Self {
        Self(Matrix::scalar(order.degree(), m))
    }

    pub(crate) fn whole(order: &Ring) -> Self {
        Self::rational(order, &Int::ONE)
    }

    /// The ideal (m, element), for m > 0.
    pub(crate) fn generated(order: &Ring, m: &Int, element: &[Int]) -> Self {
        Self::spanned(&order.multiplication(element), m)
    }

    /// The ideal that the rows and m·O_K span as a group.
    pub(crate) fn spanned(rows: &Matrix, m: &Int) -> Self {
        Self(hermite_form_modulo(rows, m))
    }

    pub(crate) fn basis(&self) -> &Matrix {
        &self.0
    }

    pub(crate) fn norm(&self) -> Int {
        self.0.diagonal_product()
    }

    /// The least positive integer in the ideal.
    pub(crate) fn least_integer(&self) -> &Int {
        &self.0[0][0]
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.least_integer().is_one()
    }

    /// The coordinates of an element on the basis, if it lies in the ideal.
    pub(crate) fn coordinates(&self, element: &[Int]) -> Option<Vec<Int>> {
        coordinates(&self.0, element)
    }

    pub(crate) fn divides(&self, other: &Self) -> bool {
        other.0.rows().all(|row| self.coordinates(row).is_some())
    }

    /// The gcd of two ideals.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let rows = Matrix::from_rows(self.0.width(), self.0.rows().chain(other.0.rows()));
        Self::spanned(&rows, &self.least_integer().gcd(other.least_integer()))
    }

    pub(crate) fn times(&self, order: &Ring, other: &Self) -> Self {
        if self.is_whole() || other.is_whole() {
            return if self.is_whole() { other.clone() } else { self.clone() };
        }
        let products: Vec<Matrix> =
            other.0.rows().map(|row| self.0.times(&order.multiplication(row))).collect();
        let rows = Matrix::from_rows(order.degree(), products.iter().flat_map(Matrix::rows));
        Self::spanned(&rows, &(self.least_integer() * other.least_integer()))
    }

    pub(crate) fn pow(&self, order: &Ring, exponent: u64) -> Self {
        modular::power(self, exponent, Self::whole(order), |a, b| a.times(order, b))
    }
}
