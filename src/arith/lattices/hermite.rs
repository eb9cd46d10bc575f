//! Hermite normal forms of lattices spanned by rows, and kernels.
//!
//! The form is lower triangular: the last nonzero entry of a row is its pivot, pivots are positive
//! and move right, and the entries below a pivot lie in [0, pivot).

use super::word_matrix::{WordMatrix, with_room_for};
use crate::arith::{Int, Matrix, add_multiple, unit_vector};

/// The Hermite form of the lattice that the rows span. Its height is the rank.
pub(crate) fn hermite_form(mut matrix: Matrix) -> Matrix {
    match make_hermite_in_words(&mut matrix) {
        Some(()) => matrix,
        None => hermite_form_of_any_size(matrix),
    }
}

fn hermite_form_of_any_size(mut matrix: Matrix) -> Matrix {
    let free = triangulate(&mut matrix, None);
    if free == 0 { matrix } else { Matrix::from_rows(matrix.width(), matrix.rows().skip(free)) }
}

/// The Hermite form of the lattice spanned by the rows and by modulus·Z^n.
pub(crate) fn hermite_form_modulo(matrix: &Matrix, modulus: &Int) -> Matrix {
    let n = matrix.width();
    let mut all = Matrix::scalar(n, modulus);
    matrix.rows().for_each(|row| all.push_row(row));
    let free = triangulate(&mut all, Some(modulus));
    Matrix::from_rows(n, all.rows().skip(free))
}

/// Brings the last rows into Hermite form and returns how many zero rows stand above them. With a
/// modulus, row j must start as modulus·e_j: it is untouched until column j, which lets the other
/// rows be reduced.
fn triangulate(matrix: &mut Matrix, modulus: Option<&Int>) -> usize {
    let mut free = matrix.height();
    for column in (0..matrix.width()).rev() {
        if let Some(modulus) = modulus {
            for i in column + 1..matrix.height() {
                matrix[i][..=column].iter_mut().for_each(|x| *x = x.mod_floor(modulus));
            }
        }
        let Some(last) = (0..free).rfind(|&i| !matrix[i][column].is_zero()) else { continue };
        free -= 1;
        matrix.swap_rows(last, free);
        for i in (0..last).rev() {
            if !matrix[i][column].is_zero() {
                clear(matrix, i, free, column, modulus);
            }
        }
        if matrix[free][column].is_negative() {
            matrix[free].iter_mut().for_each(|x| *x = -&*x);
        }
        for i in free + 1..matrix.height() {
            let quotient = -matrix[i][column].div_floor(&matrix[free][column]);
            matrix.add_row(i, &quotient, free);
        }
    }
    free
}

/// A unimodular operation on two rows that leaves zero at (`row`, `column`).
fn clear(matrix: &mut Matrix, row: usize, pivot: usize, column: usize, modulus: Option<&Int>) {
    if matrix[pivot][column].is_one() {
        return matrix.add_row(row, &-&matrix[row][column], pivot);
    }
    let (gcd, x, y) = matrix[pivot][column].bezout(&matrix[row][column]);
    let a = &matrix[pivot][column] / &gcd;
    let b = -(&matrix[row][column] / &gcd);
    for j in 0..column {
        let top = &matrix[pivot][j];
        let bottom = &matrix[row][j];
        let (top, bottom) = (&x * top + &y * bottom, &b * top + &a * bottom);
        matrix[pivot][j] = modulus.map_or_else(|| top.clone(), |modulus| top.mod_floor(modulus));
        matrix[row][j] = bottom;
    }
    matrix[pivot][column] = gcd;
    matrix[row][column] = Int::ZERO;
}

/// The Hermite basis of {x : x·matrix = 0}, or of {x : x·matrix ≡ 0} for a modulus.
pub(crate) fn kernel(matrix: &Matrix, modulus: Option<&Int>) -> Matrix {
    let height = matrix.height();
    let width = matrix.width();
    let rows = matrix.rows().enumerate().map(|(i, row)| [&unit_vector(height, i), row].concat());
    let both = Matrix::from_rows(height + width, rows);
    let form = match modulus {
        Some(modulus) => hermite_form_modulo(&both, modulus),
        None => hermite_form(both),
    };
    let solutions = form.rows().filter(|row| row[height..].iter().all(Int::is_zero));
    Matrix::from_rows(height, solutions.map(|row| &row[..height]))
}

/// The coordinates of a vector in a square Hermite basis, if it lies in the lattice.
pub(crate) fn coordinates(basis: &Matrix, vector: &[Int]) -> Option<Vec<Int>> {
    let mut rest = vector.to_vec();
    for i in (0..basis.height()).rev() {
        let quotient = &rest[i] / &basis[i][i];
        add_multiple(&mut rest[..=i], &-&quotient, &basis[i]);
        if !rest[i].is_zero() {
            return None;
        }
        rest[i] = quotient;
    }
    Some(rest)
}

/// Replaces a nonsingular matrix by its Hermite form, or else leaves it as it is.
fn make_hermite_in_words(matrix: &mut Matrix) -> Option<()> {
    with_room_for!(matrix.height(), N => {
        let form = WordMatrix::<N>::new(matrix.rows())?.hermite_form()?;
        for i in 0..matrix.height() {
            matrix[i].iter_mut().enumerate().for_each(|(j, entry)| *entry = form.entry(i, j));
        }
        Some(())
    })
}

/// The Hermite form of left·(Σ factor_j·term_j)ᵗ/divisor, which must be integral and nonsingular, if words suffice.
pub(crate) fn hermite_of_product(
    left: &Matrix,
    factors: &[Int],
    terms: &[Matrix],
    divisor: &Int,
) -> Option<Matrix> {
    let n = left.height();
    with_room_for!(n, N => {
        let right = WordMatrix::sum(factors, terms.iter().map(Matrix::entries))?;
        let product = WordMatrix::<N>::new(left.rows())?.times_transpose(&right)?;
        let form = product.over(divisor.to_i64()?)?.hermite_form()?;
        Some(Matrix::from_fn(n, n, |i, j| form.entry(i, j)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn words_agree_with_integers_of_any_size_up_to_overflow() {
        let mut random = Random::new(4);
        for round in 0..600 {
            let (n, size) = (round % 5 + 1, 1 << (round % 62));
            let matrix = Matrix::from_fn(n, n, |_, _| random.signed(size).into());
            assert_eq!(hermite_form(matrix.clone()), hermite_form_of_any_size(matrix));
        }
    }

    #[test]
    fn the_form_of_a_product_agrees_or_declines() {
        let (mut random, mut compared) = (Random::new(21), 0);
        for round in 0..600 {
            let (n, size) = (round % 7 + 1, 1 << (round % 23));
            let mut matrix = || Matrix::from_fn(n, n, |_, _| random.signed(size).into());
            let (left, factors) = (matrix(), matrix()[0].to_vec());
            let terms: Vec<Matrix> = (0..n).map(|_| matrix()).collect();
            let sum = Matrix::from_fn(n, n, |i, j| {
                factors.iter().zip(&terms).map(|(x, term)| x * &term[i][j]).sum()
            });
            let tripled = left.clone().map(|x| x * Int::from(3));
            if let Some(form) = hermite_of_product(&tripled, &factors, &terms, &3.into()) {
                assert_eq!(form, hermite_form_of_any_size(left.times_transpose(&sum)));
                compared += 1;
            }
        }
        assert!((100..500).contains(&compared), "{compared}");
    }

    #[test]
    fn the_form_is_canonical_and_the_modular_method_agrees() {
        let mut random = Random::new(3);
        for round in 0..400 {
            let n = round % 5 + 1;
            let matrix = Matrix::from_fn(n, n, |_, _| random.signed(6).into());
            let form = hermite_form(matrix.clone());
            assert_eq!(form.height(), matrix.rank());
            let mut mixed = matrix.clone();
            mixed.push_row(&matrix.apply(&vec![Int::from(3); n]));
            mixed.add_row(0, &Int::from(5), n);
            assert_eq!(hermite_form(mixed), form);
            let null = kernel(&matrix, None);
            assert_eq!(null.times(&matrix), Matrix::zero(n - form.height(), n));
            if form.height() == n {
                assert_eq!(hermite_form_modulo(&matrix, &matrix.determinant().abs()), form);
                assert_eq!(form.apply(&coordinates(&form, &matrix[0]).unwrap()), matrix[0]);
            }
        }
    }
}
