//! One pass of the kernel for all primes. While N and the weight are small, the scaled rows are small integers, and so is the sum
//! of each term over a block. Only those moments, and not each point, then meet the coefficients modulo the primes.

use std::cell::RefCell;

use super::horner::{HornerScheme, Shape};
use super::plan::Plan;
use super::summation::Summation;
use super::table::{Arithmetic, BATCH};
use crate::arith::modular::{mul, pow};
use crate::dedekind::bernoulli;
use crate::runtime::progress::Share;

/// Up to this weight, a scaled row of b_l is at most 4^(l − 7)·N^l in size, and at most N^l for l ≤ 7.
const LARGEST_WEIGHT: usize = 12;

/// Whether so many units of a block repay their moments, and those are exact: each unit counts twice, and the sum is below 2^53.
pub(super) fn suits(weight: usize, modulus: u64, block: usize) -> bool {
    let bound = || {
        modulus.checked_pow(weight as u32)?.checked_mul((2 * block as u64) << (2 * weight.saturating_sub(7)))
    };
    weight <= LARGEST_WEIGHT && block >= BATCH && bound().is_some_and(|bound| bound < 1 << 53)
}

/// The plans of a field at one k, modulo some primes.
pub(super) struct Moments {
    pub(super) primes: Vec<u64>,
    schemes: Vec<HornerScheme>,
    /// For each plan and each term of its scheme, the coefficient of the scaled rows modulo each prime.
    coefficients: Vec<Vec<u32>>,
}

impl Moments {
    /// From each prime with the coefficients of every plan.
    pub(super) fn new(plans: &[Plan], weight: usize, by_prime: &[(u64, Vec<Vec<u32>>)]) -> Self {
        let reciprocals = |&(p, _): &(u64, _)| {
            (0..=weight).map(|l| pow(bernoulli::polynomial(l).denominator.residue(p), p - 2, p)).collect()
        };
        let reciprocals: Vec<Vec<u64>> = by_prime.iter().map(reciprocals).collect();
        let compile = |(number, plan): (usize, &Plan)| {
            let kept = RefCell::new(Vec::new());
            let keep = |position: usize, levels: &[usize]| {
                if by_prime.iter().all(|(_, all)| all[number][position] == 0) {
                    return 0.0;
                }
                for ((p, all), reciprocals) in by_prime.iter().zip(&reciprocals) {
                    let scaled =
                        levels.iter().fold(all[number][position].into(), |c, &l| mul(c, reciprocals[l], *p));
                    kept.borrow_mut().push(scaled as u32);
                }
                1.0
            };
            (HornerScheme::new(plan, weight, Shape::Apart, keep), kept.take())
        };
        let (schemes, coefficients) = plans.iter().enumerate().map(compile).unzip();
        Self { primes: by_prime.iter().map(|(p, _)| *p).collect(), schemes, coefficients }
    }

    /// For each prime, what `Summation::sums` gives modulo it. No prime may divide N.
    pub(super) fn sums(&self, summation: &Summation, progress: &Share) -> Vec<Vec<i128>> {
        let count = self.primes.len();
        let scale =
            |&p: &u64| pow(pow(summation.walk.scalars.modulus, self.schemes[0].weight as u64, p), p - 2, p);
        let scales: Vec<u64> = self.primes.iter().map(scale).collect();
        // A product is below 2^(53 + 23), and there are fewer than 2^50 terms.
        let residues = |plan: usize, moments: &[f64], scalars: usize| {
            let mut sums = vec![0i128; count * scalars];
            for (moments, coefficients) in
                moments.chunks(scalars).zip(self.coefficients[plan].chunks(count.max(1)))
            {
                for (sums, &coefficient) in sums.chunks_mut(scalars).zip(coefficients) {
                    sums.iter_mut().zip(moments).for_each(|(sum, &moment)| {
                        *sum += i128::from(moment as i64) * i128::from(coefficient)
                    });
                }
            }
            for ((sums, &p), &scale) in sums.chunks_mut(scalars).zip(&self.primes).zip(&scales) {
                sums.iter_mut().for_each(|sum| *sum = *sum % i128::from(p) * i128::from(scale));
            }
            sums
        };
        summation.lists(Arithmetic::Integers, &self.schemes, (count, &residues), progress)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Int;

    #[test]
    fn scaled_rows_are_within_their_bound() {
        for l in 1..=LARGEST_WEIGHT {
            // From l = 5 on these are all N that suit. Below, the bound is plain from the polynomials.
            for modulus in (1..3200)
                .take_while(|&modulus| suits(l.max(4), modulus, BATCH))
                .filter(|n| l > 4 || *n < 99 || n % 97 == 0)
            {
                let bound = Int::from(modulus.pow(l as u32) << (2 * l.saturating_sub(7)));
                let row = |a: u64| bernoulli::polynomial(l).scaled(&a.into(), &modulus.into());
                assert!((0..modulus).all(|a| row(a).abs() <= bound), "{l} {modulus}");
            }
        }
    }
}
