//! The Stickelberger element Σ ζ_f(b, s)·\[b\]⁻¹, and its smoothing.

use std::sync::Arc;

use crate::engine::{Engines, Job, Scope};
use crate::error::Result;
use crate::field::{ClassFunction, Prime, RayClassGroup};
use crate::progress::Share;

/// The coefficients of the \[b\]⁻¹ in the element times Π (1 − Norm(P)^(1−s)·\[P\]⁻¹), over primes P outside f.
pub(crate) fn stickelberger(
    engines: &Engines,
    group: &RayClassGroup,
    k: usize,
    smoothing: &[Arc<Prime>],
    progress: &Share,
) -> Result<ClassFunction> {
    let job = Job { progress, ..Job::new(group, k, Scope::All) };
    let mut element = ClassFunction::new(&engines.compute(&job)?.values);
    for prime in smoothing {
        element.remove_factor(group, &group.class_of(&prime.ideal)?, &prime.norm().pow(k + 1));
    }
    Ok(element)
}
