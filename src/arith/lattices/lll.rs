//! Exact lattice reduction: the integral form of LLL (Cohen, GTM 138, section 2.6.3).

use crate::arith::{Int, Matrix};

/// The unimodular U for which U·basis is reduced, given the Gram matrix of independent vectors.
pub(crate) fn reducing_transform(gram: &Matrix) -> Matrix {
    let n = gram.height();
    // minors[i] is the Gram determinant of the first i vectors; lambda[i][j] = minors[j+1]·μ_ij.
    let mut minors = vec![Int::ONE; n + 1];
    let mut lambda = Matrix::zero(n, n);
    for i in 0..n {
        for j in 0..=i {
            let step = |u: Int, t: usize| (&minors[t + 1] * u - &lambda[i][t] * &lambda[j][t]) / &minors[t];
            let value = (0..j).fold(gram[i][j].clone(), step);
            *(if j < i { &mut lambda[i][j] } else { &mut minors[i + 1] }) = value;
        }
    }
    let mut transform = Matrix::identity(n);
    let mut k = 1;
    while k < n {
        for j in (0..k).rev() {
            let quotient = -lambda[k][j].div_round(&minors[j + 1]);
            transform.add_row(k, &quotient, j);
            lambda.add_row(k, &quotient, j);
            lambda[k][j].add_product(&quotient, &minors[j + 1]);
        }
        let mu = lambda[k][k - 1].clone();
        let swapped = (&minors[k - 1] * &minors[k + 1] + &mu * &mu) / &minors[k];
        if &swapped * Int::from(100) >= &minors[k] * Int::from(99) {
            k += 1;
            continue;
        }
        transform.swap_rows(k, k - 1);
        lambda.swap_rows(k, k - 1);
        lambda[k - 1][k - 1] = Int::ZERO;
        lambda[k][k - 1] = mu.clone();
        for i in k + 1..n {
            let old = lambda[i][k].clone();
            lambda[i][k] = (&minors[k + 1] * &lambda[i][k - 1] - &mu * &old) / &minors[k];
            lambda[i][k - 1] = (&swapped * old + &mu * &lambda[i][k]) / &minors[k + 1];
        }
        minors[k] = swapped;
        k = (k - 1).max(1);
    }
    transform
}

/// A reduced basis of the lattice that independent rows span.
pub(crate) fn reduce(basis: &Matrix) -> Matrix {
    reducing_transform(&basis.times_transpose(basis)).times(basis)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::dot;
    use crate::arith::lattices::float_lll::FloatLattice;
    use crate::arith::lattices::hermite::hermite_form;
    use crate::arith::random::Random;

    #[test]
    fn exact_and_float_reduction_keep_the_lattice_and_meet_the_lll_bound() {
        let mut random = Random::new(4);
        for round in 0..120 {
            let n = round % 6 + 1;
            let mut basis = Matrix::identity(n);
            (0..n).for_each(|i| basis[i][0] = Int::from(1 + random.below(1 << 30)));
            let mut float = FloatLattice::new(n, n, |i, j| basis[i][j].to_f64());
            float.reduce();
            for reduced in [reduce(&basis), float.transform().times(&basis)] {
                assert_eq!(hermite_form(reduced.clone()), hermite_form(basis.clone()));
                let squares: Int = reduced.rows().map(|row| dot(row, row)).product();
                assert!(squares <= &basis.determinant().pow(2) << (n * (n - 1) / 2) as u64);
            }
        }
    }
}
