//! L(χ, −k) for one real character, whose root number is 1. With P + Q and ψ summed over the ideals,
//!
//! ```text
//! Λ(−k) = P + Q                         for χ ≠ 1, which has ψ = 0;
//! Λ(−k) = P + Q − ψ/(k·(k + 1))         for χ = 1, which has −ψ = 2^(n−1)·h·R.
//! ```

use super::gamma::{Equation, Gamma, Scales};
use super::ideals::Primes;
use super::sums::{Sums, sums};
use super::{cost, euler, rounding, tolerances};
use crate::arith::ball::{self, Ball};
use crate::arith::modular::primes_from;
use crate::arith::{Int, Rational};
use crate::runtime::error::{Result, certify};
use crate::runtime::progress::Share;

/// The primes whose gcd makes w.
const SMOOTHINGS: usize = 8;

/// A character that is 1 on class 0 of `source`, and −1 on class 1 if there is one. It must have the parity of `gamma`.
pub(super) struct RealCharacter<'a> {
    pub(super) source: &'a dyn Primes,
    pub(super) gamma: Gamma,
    /// D·Norm(g)
    pub(super) conductor: Int,
    /// h·R, if it is known. It checks the trivial character.
    pub(super) volume: Option<f64>,
}

/// Λ(−k), from P + Q and ψ.
pub(super) fn completed(
    gamma: Gamma,
    both: &Ball,
    psi: &Ball,
    is_trivial: bool,
    volume: Option<f64>,
) -> Result<Ball> {
    if !is_trivial {
        certify!(psi.holds_zero(), "a real character breaks its functional equation; please report it");
        return Ok(both.clone());
    }
    if let Some(volume) = volume {
        // The regulator is a float that is good to far more than 2^−20.
        let residue = Ball::of_integer(Int::round_from(volume * 2f64.powi(24)).unwrap_or_default(), 0)
            .shift(gamma.degree as i64 - 25);
        let difference = (psi + &residue).widened(residue.log_size() - 20.0);
        certify!(
            difference.holds_zero(),
            "the residue of the zeta function is not that of h and R; please report it"
        );
    }
    Ok(both - &psi.over(gamma.k * (gamma.k + 1)))
}

impl RealCharacter<'_> {
    fn equation(&self) -> Equation {
        Equation::new(self.gamma, ball::log2(&self.conductor))
    }

    /// `sharing` is the number of fields that share the tables.
    pub(super) fn value(&self, spare: f64, sharing: f64, progress: &Share) -> Result<Rational> {
        let w = self.denominator_multiple()?;
        let attempt = |spare: f64| {
            let tolerance = -spare - ball::log2(&w) - self.equation().log_factor();
            let is_product = cost::prefers_product(self.equation(), tolerance, sharing);
            Ok(Some(vec![self.ball(tolerance, is_product, &progress.rest())?.times(w.clone())]))
        };
        Ok(Rational::new(rounding::integers(spare, attempt)?.remove(0), w))
    }

    /// By Deligne and Ribet, (1 − χ(P)·Norm(P)^(k+1))·L(χ, −k) is an integer away from P. A denominator has only primes
    /// of D·Norm(g)·(k + 2)!, so for a P over any other p it is an integer.
    fn denominator_multiple(&self) -> Result<Int> {
        let k = self.gamma.k;
        let mut w = Int::ZERO;
        for p in primes_from(k as u64 + 3).filter(|&p| self.conductor.residue(p) != 0).take(SMOOTHINGS) {
            for (degree, class) in self.source.over(p, self.gamma.degree)? {
                w = w.gcd(&(Int::from(p).pow(degree * (k + 1)) - Int::from(if class == 0 { 1 } else { -1 })));
            }
        }
        Ok(w)
    }

    /// L(χ, −k), from Λ(−k) to about 2^tolerance: by the Euler product, or by the smoothed sums.
    pub(super) fn ball(&self, tolerance: f64, is_product: bool, progress: &Share) -> Result<Ball> {
        let equation = self.equation();
        let Gamma { degree, k } = self.gamma;
        let scales = Scales::new(self.gamma, &self.conductor, equation.bits(tolerance));
        if is_product {
            let product = euler::reciprocal_value(
                self.source,
                degree,
                k,
                equation.log_main_term() - tolerance,
                progress,
            )?;
            let value =
                (&product * &scales.reciprocal.pow(k + 1)).reciprocal().expect("the product is near 1");
            return Ok(&value.times(self.gamma.at_right()) * &scales.factor);
        }
        let sums = sums(
            self.source,
            equation,
            &scales.reciprocal,
            &tolerances::of_real(self.gamma, tolerance),
            progress,
        )?;
        let signed = |sums: &Sums| {
            (&sums.by_class[0] - sums.by_class.get(1).unwrap_or(&Ball::ZERO)).widened(sums.error)
        };
        let is_trivial = self.source.group().order() == 1;
        Ok(&completed(self.gamma, &signed(&sums[0]), &signed(&sums[1]), is_trivial, self.volume)?
            * &scales.factor)
    }
}
