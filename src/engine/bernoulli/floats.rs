//! The integers w·ζ at s = 0 from floats, under a proved bound on their error.

use super::float_terms::{FloatTerms, ROUNDOFF};
use super::horner::{HornerScheme, Shape};
use super::kernel::ROUNDINGS;
use super::plan::Plan;
use super::summation::{FRACTION_BITS, Summation};
use super::table::Arithmetic;
use crate::arith::Int;
use crate::engine::walk::WEIGHT_DENOMINATOR;
use crate::field::Order;
use crate::runtime::error::{Result, certify};

/// The plans of a field at s = 0, in floats.
pub(super) struct Floats {
    pub(super) schemes: Vec<HornerScheme>,
    /// For each plan, a bound on the error that one point adds to a sum.
    pub(super) errors: Vec<f64>,
}

impl Floats {
    pub(super) fn new(order: &Order, plans: &[Plan]) -> Self {
        let n = order.degree();
        let compile = |plan: &Plan| {
            let terms = FloatTerms::new(order, plan);
            let scheme = HornerScheme::new(plan, n, Shape::Plain, |position, _| terms.coefficients[position]);
            // A term passes through 6n roundings in its rows and those of the kernel. Then it is cut to
            // fixed point. The factor 1.02 covers the higher orders, and the rounding of the bound itself.
            let roundings = 6 * n + ROUNDINGS;
            let error = 1.02 * (terms.error + roundings as f64 * ROUNDOFF * terms.mass)
                + 0.5f64.powi(FRACTION_BITS as i32);
            (scheme, if error.is_nan() { f64::INFINITY } else { error })
        };
        let (schemes, errors) = plans.iter().map(compile).unzip();
        Self { schemes, errors }
    }

    /// A bound on the error of one value.
    fn error(&self, summation: &Summation) -> f64 {
        let orbits = summation.walk.orbits;
        let worst = orbits.starts.iter().map(|start| self.errors[start.lattice]).fold(0.0, f64::max);
        // The points are spread evenly over the classes modulo signs.
        let shares = orbits.different_values() as f64;
        let points = summation.walk.pairs * orbits.starts.len() as f64 / shares;
        2.0 * points * worst * orbits.weight as f64 / WEIGHT_DENOMINATOR as f64
    }

    /// The integers w·ζ, unless the error bound is too weak.
    pub(super) fn numerators(&self, summation: &Summation, w: &Int) -> Result<Option<Vec<Int>>> {
        let error = self.error(summation) * w.to_f64();
        let Some(w) = w.to_i64().filter(|_| error < 1.0 / 8.0) else { return Ok(None) };
        // The error is at least 2^−53·|w·ζ|, so the products below are under 2^(50 + 50).
        let bits = FRACTION_BITS + WEIGHT_DENOMINATOR.ilog2();
        let factor = i128::from(w) * i128::from(summation.walk.orbits.weight);
        let tolerance = (error * 2f64.powi(bits as i32)) as i128;
        let round = |sum: i128| {
            let nearest = (sum * factor + (1 << (bits - 1))) >> bits;
            certify!(
                (sum * factor - (nearest << bits)).abs() <= tolerance,
                "a value is not within its error bound of a multiple of 1/{w}"
            );
            Ok(Int::from(nearest))
        };
        summation
            .sums(Arithmetic::Float, &self.schemes, &summation.walk.orbits.job.progress.rest())
            .into_iter()
            .map(round)
            .collect::<Result<_>>()
            .map(Some)
    }
}
