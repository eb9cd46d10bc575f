//! The strata X(d) of a tuple (A_1, ..., A_n) in GL_n(Z), on which the cocycle is a Dedekind sum:
//! Ψ(A)(Q, v) = (2πi)^−n·Σ_d S(L(d), σ(d), 1, v)|_Q.
//!
//! A point x lies in X(d) when d_i is the first column of A_i that is not orthogonal to x.

use crate::arith::{Int, MAX_DEGREE, Matrix};
use crate::dedekind::{Sum, orthogonal_part};
use crate::runtime::error::{Result, reject};

pub(crate) struct Stratum {
    /// The columns d_i, counted from 1.
    pub(crate) columns: Vec<usize>,
    /// Over L(d), with the forms σ_i = column d_i of A_i.
    pub(crate) sum: Sum,
}

/// The nonempty strata. The rows of `transposes[i]` are the columns of A_i.
pub(crate) fn strata(transposes: &[Matrix]) -> Result<Vec<Stratum>> {
    let n = transposes.len();
    if !(1..=MAX_DEGREE).contains(&n) {
        reject!("the cocycle takes from 1 to a limit of {MAX_DEGREE} matrices");
    }
    for (i, matrix) in transposes.iter().enumerate() {
        let rows = matrix.width();
        let columns = matrix.height();
        if (rows, columns) != (n, n) {
            reject!(
                "matrix {} is {rows} by {columns}, but the cocycle takes n matrices of size n by n, and n is {n}",
                i + 1
            );
        }
        if !matrix.determinant().abs().is_one() {
            reject!("matrix {} is not in GL_{n}(Z): its determinant is {}", i + 1, matrix.determinant());
        }
    }
    let mut found = Vec::new();
    extend(transposes, &mut Vec::new(), Matrix::identity(n), &mut found);
    Ok(found)
}

/// Chooses the remaining columns. `lattice` is orthogonal to all columns before those chosen.
fn extend(transposes: &[Matrix], columns: &mut Vec<usize>, mut lattice: Matrix, found: &mut Vec<Stratum>) {
    let n = transposes.len();
    let forms = Matrix::from_rows(n, columns.iter().zip(transposes).map(|(d, matrix)| &matrix[d - 1]));
    // Finitely many proper subspaces do not cover a lattice, so this is the only way to be empty.
    if forms.rows().any(|form| lattice.pair(form).iter().all(Int::is_zero)) {
        return;
    }
    let Some(matrix) = transposes.get(columns.len()) else {
        return found
            .push(Stratum { columns: columns.clone(), sum: Sum { lattice, forms, exponents: vec![1; n] } });
    };
    for (d, column) in matrix.rows().enumerate() {
        columns.push(d + 1);
        extend(transposes, columns, lattice.clone(), found);
        columns.pop();
        lattice = orthogonal_part(&lattice, column);
        if lattice.height() == 0 {
            break;
        }
    }
}
