//! The Ash–Rudolph step: a lattice point with small coordinates on a basis of a sublattice.
//!
//! For independent rows w_j of index d > 1, it finds a primitive y = Σ a_j·w_j ∈ Z^n with every |a_j| ≤ 1/2. Putting y
//! in the place of w_j gives the index |a_j|·d. LLL makes that at most a constant times d^(1−1/n), so about
//! log log d steps reach index 1.

use crate::arith::{Int, Matrix, lll, make_primitive};

/// Up to this index, all multiples of a few generators are tried, which is quicker than LLL and does better.
const SMALL_INDEX: i64 = 64;

pub(crate) struct Split {
    pub(crate) vector: Vec<Int>,
    /// For each j, the index with y in the place of w_j.
    pub(crate) indices: Vec<Int>,
}

/// The split with the least sum of indices among those that are tried.
///
/// The vectors that are not allowed must be a subgroup that has no w_j. If y is in it, y ± w_j is not, and for
/// a_j ≠ 0 one sign keeps that coordinate in (−1, 1). The indices are then below d, if not below d/2.
pub(crate) fn split(rows: &Matrix, is_allowed: impl Fn(&[Int]) -> bool) -> Split {
    // The rows of d·W⁻¹ span the vectors d·a.
    let (inverse, d) = rows.inverse();
    let mut candidates = match d.to_i64().filter(|&d| d <= SMALL_INDEX) {
        Some(d) => multiples(&inverse, d),
        None => short_vectors(&inverse, &d),
    };
    let split_at = |numerators: &[Int]| {
        let mut vector = rows.apply(numerators);
        let scale = make_primitive(&mut vector).abs();
        Split { vector, indices: numerators.iter().map(|a| a.abs() * &d / &scale).collect() }
    };
    let mut best: Option<Split> = None;
    candidates.sort_by_cached_key(|numerators| size(numerators));
    for mut numerators in candidates {
        if best.as_ref().is_some_and(|best| size(&best.indices) <= size(&numerators)) {
            break;
        }
        let mut found = split_at(&numerators);
        if !is_allowed(&found.vector) {
            let largest = numerators.iter_mut().max_by_key(|a| a.abs()).expect("a coordinate");
            *largest -= &d * Int::from(largest.sign());
            found = split_at(&numerators);
        }
        best = best.into_iter().chain([found]).min_by_key(|split| size(&split.indices));
    }
    best.expect("the index is above 1")
}

fn size(numerators: &[Int]) -> Int {
    numerators.iter().map(Int::abs).sum()
}

/// The nonzero multiples, up to sign and modulo d, of rows that generate different cyclic groups.
fn multiples(generators: &Matrix, d: i64) -> Vec<Vec<Int>> {
    let mut found: Vec<Vec<Int>> = Vec::new();
    for row in generators.rows() {
        let centered = |x: i64| (x + (d - 1) / 2).rem_euclid(d) - (d - 1) / 2;
        let multiple = |t: i64| {
            row.iter().map(|x| centered(t * x.residue(d as u64) as i64).into()).collect::<Vec<Int>>()
        };
        if row.iter().any(|x| x.residue(d as u64) != 0)
            && !found.contains(&multiple(1))
            && !found.contains(&multiple(-1))
        {
            found.extend((1..=d / 2).map(multiple).filter(|a| !a.iter().all(Int::is_zero)));
        }
    }
    found
}

/// The nonzero ones, modulo d, among a reduced basis and its sums and differences.
fn short_vectors(generators: &Matrix, d: &Int) -> Vec<Vec<Int>> {
    let short = lll::reduce(generators);
    let mut candidates: Vec<Vec<Int>> = short.rows().map(<[Int]>::to_vec).collect();
    for (i, a) in short.rows().enumerate() {
        for b in short.rows().take(i) {
            candidates.push(a.iter().zip(b).map(|(x, y)| x + y).collect());
            candidates.push(a.iter().zip(b).map(|(x, y)| x - y).collect());
        }
    }
    let centered = |a: Vec<Int>| a.iter().map(|x| x - x.div_round(d) * d).collect::<Vec<Int>>();
    candidates.into_iter().map(centered).filter(|a| !a.iter().all(Int::is_zero)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_indices_are_those_of_the_parts_and_smaller() {
        let mut random = Random::new(14);
        for round in 0..600 {
            let n = round % 5 + 1;
            let rows = Matrix::from_fn(n, n, |_, _| random.signed([1, 2, 30][round % 3]).into());
            let d = rows.determinant().abs();
            if d > Int::ONE {
                let is_odd = |y: &[Int]| y[0].residue(2) == 1;
                let is_avoiding = round % 2 == 0 && rows.rows().all(is_odd);
                let Split { vector, indices } = split(&rows, |y| !is_avoiding || is_odd(y));
                assert!(!is_avoiding || is_odd(&vector));
                for (j, index) in indices.iter().enumerate() {
                    let part =
                        Matrix::from_rows(n, (0..n).map(|i| if i == j { &vector[..] } else { &rows[i] }));
                    assert!(part.determinant().abs() == *index && *index < d);
                    assert!(is_avoiding || index * Int::from(2) <= d);
                }
            }
        }
    }
}
