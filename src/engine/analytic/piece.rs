//! The functions on a short interval, as polynomials with a bounded remainder.
//!
//! Each octave of x has eight intervals x = (c + v)·2^e, with c = 17, 19, ..., 31 and |v| ≤ 1. The Taylor coefficients
//! in v follow from the values at the centre by the differential equations, in which ϑ is x·d/dx:
//!
//! ```text
//! (a − ϑ)^n φ = 2^n·x²·φ,        ϑ G_s = −s·G_s − φ.
//! ```

use libm::log2;

use super::gamma::{Function, Gamma, log_sum};
use super::series::{Centre, Values};
use crate::arith::ball::Ball;

/// The radii of the discs, relative to the centre, on which Cauchy's estimate is tried.
const DISCS: [f64; 3] = [0.125, 0.25, 0.5];

/// A float picks the interval, so that |v| may be 1 + 2^−46. With fewer than 2^20 terms, this covers the powers of v.
const LOG_OVERHANG: f64 = 1e-6;

/// An interval, by the exponent and the first three bits of the floats in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Interval(pub(super) u16);

impl Interval {
    /// The interval of a positive x, and its v, which is exact.
    #[inline]
    pub(super) fn locate(x: f64) -> (Self, f64) {
        let within = f64::from_bits(x.to_bits() & ((1 << 49) - 1) | 1f64.to_bits());
        (Self((x.to_bits() >> 49) as u16), 16.0 * within - 17.0)
    }

    pub(super) fn centre(self) -> Centre {
        Centre { numerator: 17 + 2 * i64::from(self.0 & 7), exponent: i64::from(self.0 >> 3) - 1023 - 4 }
    }
}

/// One function on one interval.
pub(super) struct Polynomial {
    pub(super) coefficients: Vec<Ball>,
    /// Entry j is log2 of the error if only the first j coefficients are kept.
    pub(super) tails: Vec<f64>,
    /// The coefficients over 2^scale. Their sizes add up to at most 1.
    pub(super) floats: Vec<f64>,
    pub(super) scale: i64,
    /// log2 of what Horner's rule in floats adds to the error, if v is good to 2^−46.
    pub(super) float_error: f64,
}

impl Polynomial {
    fn new(coefficients: Vec<Ball>, remainder: f64) -> Self {
        let mut tails = vec![remainder];
        let mut slope = f64::NEG_INFINITY;
        let mut radii = f64::NEG_INFINITY;
        for (j, coefficient) in coefficients.iter().enumerate().rev() {
            let size = coefficient.log_size() + LOG_OVERHANG;
            tails.push(log_sum(tails[tails.len() - 1], size));
            slope = log_sum(slope, size + log2(j as f64));
            radii = log_sum(radii, coefficient.log_radius());
        }
        tails.reverse();
        let scale = tails[0].ceil() as i64 + 1;
        // Coefficient c_j takes part in 2j + 1 roundings of 2^−53 after its own of 2^−52, and the error of v costs
        // j·2^−46. The result is cut to a multiple of 2^(scale − 56). All that is below (j·2^−45 + 2^−49)·|c_j|.
        let float_error = log_sum(log_sum(slope - 45.0, tails[0] - 49.0), radii + LOG_OVERHANG);
        let floats = coefficients.iter().map(|coefficient| coefficient.to_f64(scale)).collect();
        Self { coefficients, tails, floats, scale, float_error }
    }
}

/// A polynomial for each of `Function::ALL`.
pub(super) struct Piece(Vec<Polynomial>);

impl std::ops::Index<Function> for Piece {
    type Output = Polynomial;
    fn index(&self, function: Function) -> &Polynomial {
        &self.0[function as usize]
    }
}

impl Piece {
    /// With remainders below 2^tolerance.
    pub(super) fn new(gamma: Gamma, x: Centre, values: Values, tolerance: f64) -> Self {
        let cuts = Function::ALL.map(|function| cut(gamma, function, x, tolerance));
        let mut taylor = Taylor { gamma, x, rows: vec![values] };
        (1..cuts.iter().map(|(terms, _)| *terms).max().unwrap_or(0)).for_each(|_| taylor.extend());
        let polynomial = |(function, (terms, remainder)): (Function, (usize, f64))| {
            Polynomial::new((0..terms).map(|j| taylor.coefficient(function, j)).collect(), remainder)
        };
        Self(Function::ALL.into_iter().zip(cuts).map(polynomial).collect())
    }

    pub(super) fn bytes(&self) -> usize {
        let of_ball = |ball: &Ball| 100 + (ball.log_size() - ball.log_radius()) as usize / 8;
        self.0.iter().flat_map(|polynomial| &polynomial.coefficients).map(of_ball).sum()
    }
}

/// How many terms bring the remainder below 2^tolerance, and log2 of that remainder.
fn cut(gamma: Gamma, function: Function, x: Centre, tolerance: f64) -> (usize, f64) {
    let on_disc = |radius: f64| {
        // Term j is at most bound·ratio^j, and the ratio is below 1/2.
        let bound = gamma.bound_on_disc(function, x.log(), radius) + 1.0;
        let log_ratio = -log2(radius * x.numerator as f64);
        let terms = ((tolerance - bound) / log_ratio).ceil().max(1.0);
        (terms as usize, bound + terms * log_ratio + LOG_OVERHANG)
    };
    DISCS.map(on_disc).into_iter().min_by_key(|(terms, _)| *terms).expect("a disc")
}

/// Row j has the coefficients of v^j.
struct Taylor {
    gamma: Gamma,
    x: Centre,
    rows: Vec<Values>,
}

impl Taylor {
    /// The coefficient of v^j in (a − ϑ)^i φ, for i ≤ n.
    fn derivative(&self, i: usize, j: usize) -> Ball {
        if i < self.gamma.degree {
            return self.rows[j].derivatives[i].clone();
        }
        let c = self.x.numerator;
        let terms = self.rows[..=j]
            .iter()
            .rev()
            .zip([c * c, 2 * c, 1])
            .map(|(row, factor)| row.derivatives[0].times(factor));
        terms.sum::<Ball>().shift(self.gamma.degree as i64 + 2 * self.x.exponent)
    }

    /// ϑ is (c + v)·d/dv, so ϑy = p·y − z gives c·(j + 1)·y_(j+1) = (p − j)·y_j − z_j.
    fn extend(&mut self) {
        let j = self.rows.len() - 1;
        let k = self.gamma.k as i64;
        let next =
            |y: &Ball, p: i64, z: &Ball| (&y.times(p - j as i64) - z).over(self.x.numerator * (j as i64 + 1));
        let row = &self.rows[j];
        let a = self.gamma.parity() as i64;
        let derivatives =
            row.derivatives.iter().enumerate().map(|(i, y)| next(y, a, &self.derivative(i + 1, j)));
        let phi = &row.derivatives[0];
        let row = Values {
            derivatives: derivatives.collect(),
            left: next(&row.left, k, phi),
            right: next(&row.right, -k - 1, phi),
        };
        self.rows.push(row);
    }

    fn coefficient(&self, function: Function, j: usize) -> Ball {
        let row = &self.rows[j];
        match function {
            Function::Phi => row.derivatives[0].clone(),
            Function::Psi => {
                &row.derivatives[0].times(1 + 2 * self.gamma.parity()) - &self.derivative(1, j).shift(1)
            }
            Function::Left => row.left.clone(),
            Function::Right => row.right.clone(),
            Function::Both => &row.left + &row.right,
        }
    }
}
