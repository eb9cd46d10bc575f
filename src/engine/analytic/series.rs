//! The functions at one point, by their series of residues at the poles z = −a − 2m.
//!
//! With z = −a − 2m + 2ε, γ(z) is R_m(ε)/ε^n, where R_0 = Γ(1 + ε)^n and R_m = R_(m−1)/(ε − m)^n. The residue of
//! γ(z)·h(z)·x^−z is twice the coefficient of ε^(n−1) in R_m(ε)·h(z)·x^(a+2m)·exp(−2ε·log x).

use std::f64::consts::LOG2_E;

use libm::{exp2, lgamma, log2};

use super::gamma::Gamma;
use crate::arith::Int;
use crate::arith::ball::Ball;
use crate::arith::constants::{exponential, gamma_series, log_of_ratio, product};

/// The point numerator·2^exponent, with an odd numerator from 17 to 31.
#[derive(Clone, Copy)]
pub(super) struct Centre {
    pub(super) numerator: i64,
    pub(super) exponent: i64,
}

impl Centre {
    pub(super) fn log(self) -> f64 {
        log2(self.numerator as f64) + self.exponent as f64
    }

    fn times_power(self, ball: &Ball, power: i64) -> Ball {
        let integer = Int::from(self.numerator).pow(power.unsigned_abs() as usize);
        if power < 0 { ball.over(integer) } else { ball.times(integer) }.shift(power * self.exponent)
    }
}

/// What the series at one point take.
#[derive(Clone, Copy, Default)]
pub(super) struct Need {
    pub(super) terms: usize,
    /// The relative precision of the coefficients.
    pub(super) bits: i64,
}

impl Need {
    /// For values that are good to 2^tolerance.
    pub(super) fn at(gamma: Gamma, log_x: f64, tolerance: f64) -> Self {
        let peak = exp2(2.0 * log_x / gamma.degree as f64);
        // From here on each bound is at most half the last.
        let falling = (4.0 * peak) as usize + 3;
        let terms =
            (falling..).find(|&m| log_term(gamma, log_x, m) < tolerance).expect("the terms tend to 0");
        let s = gamma.k as f64 + 1.0;
        let largest =
            (0..falling).map(|m| log_term(gamma, log_x, m)).fold(gamma.log_size(s) - s * log_x, f64::max);
        Self { terms, bits: (largest - tolerance).max(0.0) as i64 + 32 + 2 * gamma.degree as i64 }
    }

    pub(super) fn max(self, other: Self) -> Self {
        Self { terms: self.terms.max(other.terms), bits: self.bits.max(other.bits) }
    }
}

/// log2 of a bound on the residue at pole m, for every h below: Cauchy's estimate on |ε| = 1/4, where
/// |Γ(ε − m)| ≤ 5(m + 1)/m! and |h|/2 ≤ (2m + 1)^n.
fn log_term(gamma: Gamma, log_x: f64, m: usize) -> f64 {
    let n = gamma.degree as f64;
    let m = m as f64;
    n * (log2(5.0 * (m + 1.0) * (2.0 * m + 1.0)) - lgamma(m + 1.0) * LOG2_E)
        + (gamma.parity() as f64 + 2.0 * m) * log_x
        + log_x.abs() / 2.0
}

pub(super) struct Series {
    gamma: Gamma,
    pub(super) size: Need,
    /// For each m, the series R_m·h for h = (z + a)^i with i < n, for 1/(z + k), and for 1/(z − k − 1).
    poles: Vec<Vec<Vec<Ball>>>,
    /// log(17/16), log(19/16), ..., and log 2.
    logarithms: Vec<Ball>,
    at_left: Ball,
}

/// The values at a centre.
pub(super) struct Values {
    /// (a − x·d/dx)^i applied to φ, for i < n.
    pub(super) derivatives: Vec<Ball>,
    pub(super) left: Ball,
    pub(super) right: Ball,
}

impl Series {
    pub(super) fn new(gamma: Gamma, size: Need) -> Self {
        let n = gamma.degree;
        let a = gamma.parity() as i64;
        let k = gamma.k as i64;
        let one = gamma_series(n, size.bits);
        let mut residue = (1..n).fold(one.clone(), |power, _| product(&power, &one));
        let mut poles = Vec::new();
        for m in 0..size.terms as i64 {
            if m > 0 {
                residue = (0..n).fold(residue, |series, _| over_linear(&series, -m, 1));
            }
            let derivatives =
                std::iter::successors(Some(residue.clone()), |series| Some(times_linear(series, -2 * m, 2)));
            let integrals = [-k, k + 1].map(|s| over_linear(&residue, -a - 2 * m - s, 2));
            poles.push(derivatives.take(n).chain(integrals).collect());
        }
        let logarithms =
            (17..32).step_by(2).chain([32]).map(|c| log_of_ratio(c, 16, size.bits + 8)).collect();
        Self { gamma, size, poles, logarithms, at_left: gamma.at_left(size.bits) }
    }

    /// `terms` is what `Need::at` gave for this centre.
    pub(super) fn values(&self, x: Centre, terms: usize) -> Values {
        let n = self.gamma.degree;
        let k = self.gamma.k as i64;
        let log_x =
            &self.logarithms[x.numerator as usize / 2 - 8] + &self.logarithms[8].times(x.exponent + 4);
        let powers = exponential(&log_x.times(-2), n, self.size.bits);
        let sum = |h: usize| {
            let in_square = |j: usize| {
                let step = |sum: Ball, pole: &Vec<Vec<Ball>>| &x.times_power(&sum, 2) + &pole[h][j];
                self.poles[..terms].iter().rev().fold(Ball::ZERO, step)
            };
            let coefficient: Ball = (0..n).map(|j| &in_square(j) * &powers[n - 1 - j]).sum();
            let rest = log_term(self.gamma, x.log(), terms) + 1.0;
            x.times_power(&coefficient, self.gamma.parity() as i64).shift(1).widened(rest)
        };
        let at_right = Ball::of_integer(1, self.size.bits).times(self.gamma.at_right());
        Values {
            derivatives: (0..n).map(sum).collect(),
            left: &x.times_power(&self.at_left, k) + &sum(n),
            right: &x.times_power(&at_right, -k - 1) + &sum(n + 1),
        }
    }
}

/// Times constant + slope·ε.
fn times_linear(series: &[Ball], constant: i64, slope: i64) -> Vec<Ball> {
    let before = std::iter::once(&Ball::ZERO).chain(series);
    series.iter().zip(before).map(|(own, before)| &own.times(constant) + &before.times(slope)).collect()
}

/// Over constant + slope·ε.
fn over_linear(series: &[Ball], constant: i64, slope: i64) -> Vec<Ball> {
    let step = |before: &mut Ball, own: &Ball| {
        *before = (own - &before.times(slope)).over(constant);
        Some(before.clone())
    };
    series.iter().scan(Ball::ZERO, step).collect()
}
