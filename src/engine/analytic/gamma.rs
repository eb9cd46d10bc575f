//! The gamma factor γ(z) = Γ((z + a)/2)^n, the functions of x > 0 that it defines, and bounds on them.
//!
//! A bound is held as its logarithm to the base 2, in a float. These stay below 2^24 and `libm` is good to a few units in
//! the last place, so each is off by less than 2^−20. `Ball::widened` allows for a thousand times that.
//! `docs/analytic.md` proves the inequalities.

use std::f64::consts::{LOG2_E, PI};

use libm::{asin, cos, exp2, lgamma, log2};

use crate::arith::ball::Ball;
use crate::arith::constants::pi;
use crate::arith::{Int, factorial};

/// φ is the inverse Mellin transform of γ, and G_s(x) is the integral of φ(x·u)·u^(s−1) over u > 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Phi,
    /// φ + 2x·φ'
    Psi,
    /// G_−k
    Left,
    /// G_(k+1)
    Right,
    /// G_−k + G_(k+1)
    Both,
}

impl Function {
    pub(super) const ALL: [Self; 5] = [Self::Phi, Self::Psi, Self::Left, Self::Right, Self::Both];
}

/// For the characters that do not vanish at s = −k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Gamma {
    pub(super) degree: usize,
    pub(super) k: usize,
}

/// log2(2^a + 2^b)
pub(super) fn log_sum(a: f64, b: f64) -> f64 {
    let low = a.min(b);
    let high = a.max(b);
    if low == f64::NEG_INFINITY { high } else { high + log2(1.0 + exp2(low - high)) }
}

impl Gamma {
    /// The a: 1 if the characters are odd at every real place, and 0 if they are even.
    pub(super) fn parity(self) -> usize {
        (self.k + 1) % 2
    }

    /// log2 |γ(z)|
    pub(super) fn log_size(self, z: f64) -> f64 {
        self.degree as f64 * lgamma((z + self.parity() as f64) / 2.0) * LOG2_E
    }

    /// γ(k + 1)
    pub(super) fn at_right(self) -> Int {
        factorial(self.k / 2).pow(self.degree)
    }

    /// γ(−k), to a relative 2^−bits. Γ(1/2 − m) is (−4)^m·m!·√π/(2m)!.
    pub(super) fn at_left(self, bits: i64) -> Ball {
        let m = self.k.div_ceil(2);
        let one = pi(bits + 8).sqrt().times(Int::from(-4).pow(m)).over(factorial(2 * m) / factorial(m));
        one.pow(self.degree)
    }

    /// The σ whose bound is about the best at x.
    pub(super) fn best_sigma(self, function: Function, log_x: f64) -> f64 {
        let least = if matches!(function, Function::Right | Function::Both) { self.k + 1 } else { 0 };
        (2.0 * exp2(2.0 * log_x / self.degree as f64) + 1.0 - self.parity() as f64).max(least.max(2) as f64)
    }

    /// log2 of a C with |F(x)| ≤ C·x^−σ for all x > 0, where σ comes from `best_sigma`.
    pub(super) fn majorant(self, function: Function, sigma: f64) -> f64 {
        let b = (sigma + self.parity() as f64) / 2.0;
        let spread = (self.degree.max(2) as f64 - 1.0).sqrt();
        let factor = match function {
            Function::Phi => b / spread,
            Function::Psi => 4.0 * b * (b + 1.0) / spread,
            Function::Left | Function::Right => 1.0,
            Function::Both => 2.0,
        };
        self.log_size(sigma) + log2(factor)
    }

    /// log2 of a bound on |F(x·(1 + u))| for the complex |u| ≤ radius ≤ 1/2.
    pub(super) fn bound_on_disc(self, function: Function, log_x: f64, radius: f64) -> f64 {
        let n = self.degree as f64;
        // Turning x by t is bounded by moving it to x·c^(n/2), with c = cos(2t/n) ≥ cos(π/3).
        let log_c = log2(cos(2.0 * asin(radius) / n).min(1.0 - 1e-9));
        let moved = log_x + log2(1.0 - radius) + n / 2.0 * log_c;
        let sigma = self.best_sigma(function, moved);
        // ψ is the difference of two positive functions. Turned, they may add up.
        self.majorant(function, sigma) - sigma * moved - (n * self.parity() as f64 / 2.0 + 1.0) * log_c + 1.0
    }
}

/// The functional equation of the characters of one conductor g: Λ(z) = A^z·γ(z)·L(χ, z).
#[derive(Clone, Copy)]
pub(super) struct Equation {
    pub(super) gamma: Gamma,
    /// log2 A, where A = √(D·Norm(g)/π^n).
    pub(super) log_scale: f64,
}

impl Equation {
    pub(super) fn new(gamma: Gamma, log_conductor: f64) -> Self {
        Self { gamma, log_scale: (log_conductor - gamma.degree as f64 * log2(PI)) / 2.0 }
    }

    /// log2 |L(χ, −k)/Λ(−k)|
    pub(super) fn log_factor(self) -> f64 {
        self.gamma.k as f64 * self.log_scale - self.gamma.log_size(-(self.gamma.k as f64))
    }

    /// log2 of A^(k+1)·γ(k + 1), which is about |Λ(−k)|.
    pub(super) fn log_main_term(self) -> f64 {
        let s = self.gamma.k as f64 + 1.0;
        s * self.log_scale + self.gamma.log_size(s)
    }

    /// The relative precision that gives Λ(−k) to 2^tolerance, with room for all roundings.
    pub(super) fn bits(self, tolerance: f64) -> i64 {
        (self.log_main_term() - tolerance).max(0.0) as i64 + 96
    }
}

/// The numbers of a functional equation as balls.
pub(super) struct Scales {
    /// 1/A
    pub(super) reciprocal: Ball,
    /// A^k/γ(−k), which takes Λ(−k) to L(χ, −k).
    pub(super) factor: Ball,
}

impl Scales {
    /// `conductor` is D·Norm(g).
    pub(super) fn new(gamma: Gamma, conductor: &Int, bits: i64) -> Self {
        let reciprocal = pi(bits + 16).pow(gamma.degree).over(conductor.clone()).sqrt();
        let left = gamma.at_left(bits);
        let divisor = if gamma.k == 0 { left } else { &left * &reciprocal.pow(gamma.k) };
        Self { reciprocal, factor: divisor.reciprocal().expect("γ has no zero") }
    }
}
