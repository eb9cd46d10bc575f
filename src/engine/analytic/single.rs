//! One L-function on its own, from the ring of integers alone.

use std::sync::OnceLock;

use super::cost;
use super::gamma::{Equation, Gamma};
use super::real::RealCharacter;
use super::rounding::FIRST_SPARE_BITS;
use super::splitting::Splitting;
use crate::arith::{Int, Rational};
use crate::engine::{Cost, simd};
use crate::error::Result;
use crate::field::Order;
use crate::progress::Share;

/// ζ(0), the one value at which a pole of Λ cancels a trivial zero.
pub(super) fn riemann_at_zero() -> Rational {
    Rational::new((-1).into(), 2.into())
}

/// The zeta function of a field.
pub(crate) struct LFunction<'a> {
    order: &'a Order,
    splitting: OnceLock<Splitting<'a>>,
}

impl<'a> LFunction<'a> {
    pub(crate) fn of_field(order: &'a Order) -> Self {
        Self { order, splitting: OnceLock::new() }
    }

    /// ζ_K(−k), if the gamma factor decides it.
    pub(crate) fn trivial_value(degree: usize, k: usize) -> Option<Rational> {
        k.is_multiple_of(2).then(|| if (degree, k) == (1, 0) { riemann_at_zero() } else { Int::ZERO.into() })
    }

    /// The cost of a value that is not trivial, when so many fields share the tables. `conductor` is D·Norm(g).
    pub(crate) fn estimate(degree: usize, conductor: f64, k: usize, sharing: f64) -> Result<Cost> {
        cost::of_real(Equation::new(Gamma { degree, k }, libm::log2(conductor)), sharing)
    }

    pub(crate) fn value(&self, k: usize, sharing: f64, progress: &Share) -> Result<Rational> {
        let (gamma, level) = (Gamma { degree: self.order.degree(), k }, simd::level()?);
        if let Some(value) = Self::trivial_value(gamma.degree, k) {
            return Ok(value);
        }
        let source = self.splitting.get_or_init(|| Splitting::new(self.order, level));
        RealCharacter { source, gamma, conductor: self.order.discriminant.clone(), volume: None }.value(
            FIRST_SPARE_BITS,
            sharing,
            progress,
        )
    }
}
