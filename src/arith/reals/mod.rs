//! Real and complex numbers with proved errors, and the roots of polynomials.

pub(crate) mod ball;
pub(crate) mod complex;
pub(crate) mod complex_roots;
pub(crate) mod constants;
pub(crate) mod fourier;
pub(crate) mod roots;
