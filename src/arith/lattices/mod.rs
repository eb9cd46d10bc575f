//! Integer matrices, their normal forms, and lattices.

pub(crate) mod float_lll;
pub(crate) mod hermite;
pub(crate) mod lll;
pub(super) mod matrix;
pub(crate) mod short_vectors;
pub(crate) mod word_matrix;
