//! A subring of O_K by its multiplication table. An element is its row of coordinates on the basis ω.

use crate::arith::{Int, Matrix, Poly, add_multiple, dot, unit_vector};

/// A subring of finite index in O_K that contains x.
pub(crate) struct Ring {
    /// Row j is denominator·ω_j on the powers of x.
    pub(crate) basis: Matrix,
    pub(crate) denominator: Int,
    /// Row j is x^j on the basis.
    pub(super) powers: Matrix,
    /// Row i of `table[j]` is ω_i·ω_j.
    pub(crate) table: Vec<Matrix>,
    /// Tr(ω_i·ω_j). Row i is also ω_i on the dual basis.
    pub(crate) trace_form: Matrix,
}

impl Ring {
    pub(crate) fn new(poly: &Poly, basis: Matrix, denominator: Int) -> Self {
        let n = poly.degree();
        let (inverse, scale) = basis.inverse();
        let powers = inverse.map(|x| x * &denominator / &scale);
        let square = &denominator * &denominator;
        let elements: Vec<Poly> = basis.rows().map(|row| Poly::new(row.to_vec())).collect();
        let times = |a: &Poly| {
            let products = elements.iter().map(|b| a.times(b).remainder(poly));
            Matrix::from_rows(n, products).times(&powers).map(|x| x / &square)
        };
        let table: Vec<Matrix> = elements.iter().map(times).collect();
        let traces: Vec<Int> = table.iter().map(|m| (0..n).map(|i| m[i][i].clone()).sum()).collect();
        let trace_form = Matrix::from_fn(n, n, |i, j| dot(&table[i][j], &traces));
        Self { basis, denominator, powers, table, trace_form }
    }

    pub(crate) fn degree(&self) -> usize {
        self.table.len()
    }

    pub(crate) fn integer(&self, value: Int) -> Vec<Int> {
        let mut element = vec![Int::ZERO; self.degree()];
        element[0] = value;
        element
    }

    /// The matrix of multiplication by an element: row i is ω_i·element. Its transpose multiplies
    /// rows of coordinates on the dual basis.
    pub(crate) fn multiplication(&self, element: &[Int]) -> Matrix {
        let n = self.degree();
        let mut matrix = Matrix::zero(n, n);
        for (x, table) in element.iter().zip(&self.table) {
            add_multiple(matrix.entries_mut(), x, table.entries());
        }
        matrix
    }

    pub(crate) fn multiply(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        self.multiplication(b).apply(a)
    }

    pub(crate) fn norm(&self, element: &[Int]) -> Int {
        self.multiplication(element).determinant()
    }

    /// The matrix of y ↦ y^exponent on the ring modulo p, for a power of p as the exponent.
    pub(crate) fn frobenius(&self, p: u64, exponent: u64) -> Matrix {
        let n = self.degree();
        let multiply =
            |a: &Vec<Int>, b: &Vec<Int>| self.multiply(a, b).iter().map(|x| x.residue(p).into()).collect();
        let raise =
            |j| crate::arith::modular::power(&unit_vector(n, j), exponent, unit_vector(n, 0), multiply);
        Matrix::from_rows(n, (0..n).map(raise))
    }
}
