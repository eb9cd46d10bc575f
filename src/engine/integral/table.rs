//! The table T of a unimodular symbol \[σ_1, ..., σ_n\] with the residues a_j = ξ(σ_j) ≠ 0:
//!
//! ```text
//! T(m) = Σ_{t=1..ℓ−1} z^(t·m)/Π_j (1 − z^(t·a_j)),    z = exp(2πi/ℓ), m ∈ Z/ℓ.
//! ```
//!
//! It is the one function of mean zero that the differences T(m) − T(m + a_j), taken in turn, send to ℓ·\[m = 0\] − 1.

use num_traits::{PrimInt, Signed};

use crate::arith::modular::add;

/// ℓ^⌊n/(ℓ−1)⌋, which makes T an integer: each 1 − z^a has the valuation 1/(ℓ − 1) at ℓ. It is at most 2^10.
pub(super) fn scale(ell: u64, degree: usize) -> u64 {
    ell.pow((degree as u64 / (ell - 1)) as u32)
}

/// weight·scale·T, unless that overflows the type.
pub(super) fn table<I: Signed + PrimInt + From<i64>>(
    ell: u64,
    residues: &[u32],
    weight: i64,
) -> Option<Vec<I>> {
    let prime: I = (ell as i64).into();
    let scale: I = (scale(ell, residues.len()) as i64).into();
    let unit = scale.checked_mul(&weight.into())?;
    let mut values = vec![I::zero().checked_sub(&unit)?; ell as usize];
    values[0] = unit.checked_mul(&(prime - I::one()))?;
    for &a in residues {
        // The running sums along 0, a, 2a, ..., and then their mean is taken out.
        let mut m = 0;
        let mut running = I::zero();
        let mut total = I::zero();
        for _ in 0..ell {
            total = total.checked_add(&running)?;
            running = running.checked_sub(&std::mem::replace(&mut values[m as usize], running))?;
            m = add(m, a.into(), ell);
        }
        let mean = total / prime;
        assert!(mean * prime == total, "the scale makes every mean an integer");
        for value in &mut values {
            *value = value.checked_sub(&mean)?;
        }
    }
    Some(values)
}

/// The same in 128 bits, by way of words if they suffice.
pub(super) fn wide_table(ell: u64, residues: &[u32], weight: i64) -> Option<Vec<i128>> {
    let in_words =
        table::<i64>(ell, residues, weight).map(|values| values.into_iter().map(i128::from).collect());
    in_words.or_else(|| table(ell, residues, weight))
}

/// The entries of each plane of `digits`: the table repeats up to a multiple of the widest shuffle.
pub(super) fn plane_length(ell: u64) -> usize {
    (ell as usize).next_multiple_of(64)
}

/// A table in base 256 with the digits −128..=127, one *plane* of bytes after the other, the lowest first. Its entries
/// are below 2^120 in size.
pub(super) fn digits(mut values: Vec<i128>) -> Vec<u8> {
    let mut planes = Vec::new();
    let ell = values.len();
    while values.iter().any(|&value| value != 0) {
        let start = planes.len();
        let end = planes.len() + plane_length(ell as u64);
        planes.reserve_exact(end - start);
        planes.extend(values.iter().map(|&value| value as u8));
        while planes.len() < end {
            planes.extend_from_within(start..start + (end - planes.len()).min(planes.len() - start));
        }
        values.iter_mut().for_each(|value| *value = (*value + 128) >> 8);
    }
    planes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn agrees_with_the_sum_over_roots_of_unity_and_with_its_digits() {
        let mut random = Random::new(15);
        for (ell, n) in [2u64, 3, 5, 13, 67].into_iter().flat_map(|ell| (1..=7).map(move |n| (ell, n))) {
            let residues: Vec<u32> = (0..n).map(|_| 1 + random.below(ell - 1) as u32).collect();
            let values = wide_table(ell, &residues, -3).unwrap();
            let large = values.iter().map(|value| value << 61).collect();
            assert_eq!(wide_table(ell, &residues, -3 << 61), Some(large));
            let planes = digits(values.clone());
            for (m, &value) in values.iter().enumerate() {
                // 1 − exp(2ix) = 2·sin x·exp(i·(x − π/2))
                let term = |t: u64| {
                    let half_angles = residues
                        .iter()
                        .map(|&a| std::f64::consts::PI * (t * u64::from(a) % ell) as f64 / ell as f64);
                    let angle: f64 = half_angles.clone().map(|x| x - std::f64::consts::FRAC_PI_2).sum();
                    let size: f64 = half_angles.map(|x| 2.0 * x.sin()).product();
                    (std::f64::consts::TAU * (t * m as u64) as f64 / ell as f64 - angle).cos() / size
                };
                let wanted = -3.0 * scale(ell, n) as f64 * (1..ell).map(term).sum::<f64>();
                assert!((wanted - value as f64).abs() < 0.01, "{ell} {residues:?}");
                let digits = planes.chunks(plane_length(ell)).rev().map(|plane| i128::from(plane[m] as i8));
                assert_eq!(digits.fold(0, |sum, digit| 256 * sum + digit), value);
            }
        }
    }
}
