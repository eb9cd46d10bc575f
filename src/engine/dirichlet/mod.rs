//! Products of Dirichlet L-values at s = −k, from generalized Bernoulli numbers. They need no field, no cocycle and no ideals.

mod cohen;
mod sums;

use std::sync::OnceLock;

use self::cohen::Shifts;
use super::Cost;
use crate::arith::{Int, Rational};
use crate::dedekind::hurwitz::Hurwitz;
use crate::field::DirichletCharacter;
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// The product of the L-functions of some characters and of all their conjugates.
pub(crate) struct DirichletProduct {
    /// Each with what Cohen's formula shares between the k.
    factors: Vec<(DirichletCharacter, OnceLock<Shifts>)>,
}

/// Its cost, if Cohen's formula is quicker than the sum over the conductor.
fn by_cohen(chi: &DirichletCharacter, k: usize) -> Option<Cost> {
    cohen::estimate(chi, k).filter(|cost| cost.with_setup() < sums::estimate(chi, k).with_setup())
}

fn estimate(chi: &DirichletCharacter, k: usize) -> Cost {
    by_cohen(chi, k).unwrap_or_else(|| sums::estimate(chi, k))
}

impl DirichletProduct {
    pub(crate) fn new(characters: Vec<DirichletCharacter>) -> Self {
        Self { factors: characters.into_iter().map(|chi| (chi, OnceLock::new())).collect() }
    }

    /// By the parity of a character that is not trivial.
    fn vanishes(&self, k: usize) -> bool {
        self.factors.iter().any(|(chi, _)| chi.order > 1 && chi.is_odd != k.is_multiple_of(2))
    }

    pub(crate) fn estimate(&self, k: usize) -> Cost {
        if self.vanishes(k) {
            return Cost::default();
        }
        let costs = || self.factors.iter().map(|(chi, _)| estimate(chi, k));
        Cost {
            per_job: Hurwitz::numbers_nanoseconds(k) + costs().map(|cost| cost.with_setup()).sum::<f64>(),
            bytes: costs().map(|cost| cost.bytes).sum(),
            ..Cost::default()
        }
    }

    pub(crate) fn value(&self, k: usize, progress: &Share) -> Result<Rational> {
        if self.vanishes(k) {
            return Ok(Int::ZERO.into());
        }
        let total = self.estimate(k).per_job;
        progress.foresee(total);
        let factor = |(chi, shifts): &(DirichletCharacter, OnceLock<Shifts>)| {
            let share = progress.part(estimate(chi, k).with_setup() / total);
            if by_cohen(chi, k).is_none() {
                return sums::norm(chi, k, &share);
            }
            cohen::value(
                chi,
                k,
                shifts.get_or_init(|| Shifts::new(chi.conductor, chi.is_odd, &share)),
                &share,
            )
        };
        self.factors.iter().map(factor).product()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::factor;
    use crate::arith::random::Random;
    use crate::runtime::progress::UNWATCHED;

    #[test]
    fn cohens_formula_agrees_with_the_sum_over_the_conductor() {
        let mut random = Random::new(41);
        for k in (2..30).chain([47, 60]).flat_map(|k| [k; 3]) {
            let sign = if k % 2 == 1 { 1 } else { -1 };
            let is_squarefree = |&n: &u64| factor(n).iter().all(|&(_, e)| e == 1);
            let core = sign * (2 + random.below(700)..).find(is_squarefree).unwrap() as i64;
            let chi = DirichletCharacter::real(if core.rem_euclid(4) == 1 { core } else { 4 * core });
            let shifts = Shifts::new(chi.conductor, chi.is_odd, &UNWATCHED);
            let wanted = sums::norm(&chi, k, &UNWATCHED).unwrap();
            assert_eq!(cohen::value(&chi, k, &shifts, &UNWATCHED), Ok(wanted), "{core} {k}");
        }
    }
}
