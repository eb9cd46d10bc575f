//! Diagonal sums, and the value of the unimodular ones.
//!
//! With b_e = B_e/e! made periodic, v_j = ⟨x_j, v⟩ on the basis x_j, and J the j with e_j = 1 and v_j ∈ Z,
//!
//! ```text
//! Σ'_{m ∈ Z^l} e(Σ m_j·v_j)/Π m_j^e_j |_Q = (2πi)^Σe·(−1)^l·Π_{j ∉ J} b_{e_j}(v_j)·mean_i Π_{j ∈ J} sgn Q_i(x_j)/2
//! ```
//!
//! when J has even size, and the sum is 0 when it has odd size.

use super::bernoulli;
use super::q_limit::SignPolynomial;
use crate::arith::{Int, Matrix, Rational, common_denominator, dot, sum_in_pairs};
use crate::runtime::error::{Result, reject};

/// coefficient·Σ'_m e(⟨m·lattice, v⟩)/Π ⟨m, forms_j⟩^e_j, with as many forms as the rank. If it is
/// unimodular, the forms are the coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DiagonalSum {
    pub(crate) coefficient: Rational,
    pub(crate) lattice: Matrix,
    pub(crate) forms: Matrix,
    pub(crate) exponents: Vec<usize>,
}

/// The total of unimodular sums in Z^n over (2πi)^Σe. The forms of Q are needed only where the value
/// depends on them.
pub(crate) fn evaluate(
    sums: &[DiagonalSum],
    n: usize,
    v: &[Rational],
    q: &[Vec<Rational>],
) -> Result<Rational> {
    if v.len() != n {
        reject!("v needs {n} entries, and it has {}", v.len());
    }
    if let Some(form) = q.iter().find(|form| form.len() != n) {
        reject!("each row of Q needs {n} entries, and one has {}", form.len());
    }
    let (v, denominator) = common_denominator(v);
    let mut plain = Vec::new();
    let mut signed = SignPolynomial::default();
    for sum in sums {
        let mut value = sum.coefficient.clone();
        let mut walls = Vec::new();
        for (x, &e) in sum.lattice.rows().zip(&sum.exponents) {
            let argument = Rational::new(dot(x, &v), denominator.clone());
            if e == 1 && argument.is_integer() {
                walls.push(x.to_vec());
                value = value / Int::from(-2);
            } else {
                value = -value * bernoulli::polynomial(e).periodic(&argument);
            }
        }
        if walls.is_empty() {
            plain.push(value);
        } else if walls.len() % 2 == 0 {
            signed.add(walls, value);
        }
    }
    let forms: Vec<Vec<Int>> = q.iter().map(|form| common_denominator(form).0).collect();
    Ok(sum_in_pairs(&plain) + signed.mean(&forms)?)
}
