//! The Ash–Rudolph step: a lattice point with small coordinates on a basis of a sublattice.

use crate::arith::{Int, Matrix, lll, make_primitive};

/// For independent rows w_j of index d > 1, a primitive y = Σ a_j·w_j ∈ Z^n with every |a_j| ≤ 1/2.
///
/// Putting y in the place of w_j gives the index |a_j|·d. LLL makes that at most a constant times
/// d^(1−1/n), so about log log d steps reach index 1.
pub(crate) fn splitting_vector(rows: &Matrix) -> Vec<Int> {
    // The rows of d·W⁻¹ span the vectors d·a.
    let (inverse, d) = rows.inverse();
    let short = lll::reduce(&inverse);
    let mut candidates: Vec<Vec<Int>> = short.rows().map(<[Int]>::to_vec).collect();
    for (i, a) in short.rows().enumerate() {
        for b in short.rows().take(i) {
            candidates.push(a.iter().zip(b).map(|(x, y)| x + y).collect());
            candidates.push(a.iter().zip(b).map(|(x, y)| x - y).collect());
        }
    }
    let centered = |a: &Vec<Int>| a.iter().map(|x| x - x.div_round(&d) * &d).collect::<Vec<Int>>();
    let nonzero = candidates.iter().map(centered).filter(|a| !a.iter().all(Int::is_zero));
    let best = nonzero.min_by_key(|a| a.iter().map(Int::abs).sum::<Int>()).expect("the index is above 1");
    let mut y = rows.apply(&best);
    make_primitive(&mut y);
    y
}
