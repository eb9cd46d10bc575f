//! Real and complex numbers with proved errors, and the roots of polynomials.

pub(crate) mod ball;
pub(crate) mod complex;
mod complex_roots;
pub(crate) mod constants;
pub(crate) mod fourier;
pub(crate) mod real_factors;
pub(crate) mod roots;
