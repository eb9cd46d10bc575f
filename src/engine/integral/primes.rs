//! The choice of ℓ. It affects only speed.
//!
//! A small ℓ excludes many vertices and so makes long chains. A large one makes wide tables, with several planes.
//! The N that ℓ divides need a second prime, with chains of its own.

use super::cost;
use super::kernel::LARGEST_BYTE_PRIME;
use crate::arith::modular::primes_from;
use crate::engine::{FieldSize, Workload};

/// The rational primes in the order in which a job tries them.
pub(super) struct Ranking(Vec<u64>);

impl Ranking {
    pub(super) fn new(field: FieldSize, ahead: &Workload) -> Self {
        let (kernel, setup) = (ahead.total(cost::kernel_nanoseconds), cost::setup_nanoseconds(field));
        let time = |ell: u64| {
            let is_missing_some = ahead.jobs().any(|job| job.least.is_multiple_of(ell));
            let setups = if is_missing_some { 2.0 } else { 1.0 };
            inflation(field, ell) * (setups * setup + kernel * width(field.degree, ell))
        };
        let mut primes: Vec<(f64, u64)> =
            primes_from(2).take_while(|&ell| ell <= LARGEST_BYTE_PRIME).map(|ell| (time(ell), ell)).collect();
        primes.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(primes.into_iter().map(|(_, ell)| ell).collect())
    }

    /// Those that do not divide N, without end.
    pub(super) fn for_modulus(&self, least: u64) -> impl Iterator<Item = u64> {
        let all = self.0.iter().copied().chain(primes_from(LARGEST_BYTE_PRIME + 1));
        all.filter(move |&ell| !least.is_multiple_of(ell))
    }
}

/// About how much longer a chain gets. A vertex in 𝔩·Λ must be walked around, which takes longest in degree 2.
fn inflation(field: FieldSize, ell: u64) -> f64 {
    let rate = if field.degree == 2 { 1.0 } else { 0.06 * field.degree as f64 };
    1.0 + rate * (field.discriminant as f64).ln() / (ell as f64 - 1.0)
}

/// About how much longer the kernel takes than with the narrowest table.
fn width(degree: usize, ell: u64) -> f64 {
    let (n, ell) = (degree as f64, ell as f64);
    // A typical entry is ℓ·(ℓ/2π)^(n−1) times the chance that all a_j·t are small.
    let bits = (0.42 * n * (ell / 3.0).log2()).max(1.0) + 1.0;
    let (planes, shuffles) = ((bits / 8.0).ceil(), (ell / 32.0).ceil() + if ell > 16.0 { 0.3 } else { 0.0 });
    let adds_up = if (n + 1.0) * (ell - 1.0) <= 255.0 { 1.0 } else { 1.8 };
    adds_up * (n + 2.0 + 3.0 * planes * shuffles) / (n + 5.0)
}
