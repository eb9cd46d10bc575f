//! The Stickelberger element Σ ζ_f(b, s)·\[b\]⁻¹, and its smoothing.

use std::sync::Arc;

use crate::arith::Rational;
use crate::field::{ClassFunction, Prime, RayClassGroup};
use crate::runtime::error::Result;

/// The coefficients of the \[b\]⁻¹ in the element times Π (1 − Norm(P)^(1−s)·\[P\]⁻¹), over primes P outside f. `values` are
/// those of all classes at s = −k.
pub(crate) fn smoothed(
    group: &RayClassGroup,
    k: usize,
    values: &[Rational],
    primes: &[Arc<Prime>],
) -> Result<Vec<Rational>> {
    let mut element = ClassFunction::new(values);
    for prime in primes {
        element.remove_factor(group, &group.class_of(&prime.ideal)?, &prime.norm().pow(k + 1));
    }
    Ok((0..values.len()).map(|class| element.value(class)).collect())
}
