//! What one call of the kernel is given.

use crate::arith::float_lll::Reals;
use crate::engine::bernoulli::horner::HornerScheme;
use crate::engine::bernoulli::table::{BATCH, BernoulliTable};

/// Up to `BATCH` elements of O_K/N by their coordinates, which count with one sign.
pub(crate) struct Batch {
    pub(crate) length: usize,
    pub(crate) coordinates: Vec<[f64; BATCH]>,
    pub(crate) sign: f64,
}

/// One call of the kernel. The numbers in `batches` are integers below N ≤ 10^7 in size, and those in
/// `multiplier` and `forms` at most N/2, so a scalar product of ten is exact and below 2^49.
pub(crate) struct Pass<'a> {
    pub(crate) scheme: &'a HornerScheme,
    pub(crate) table: &'a BernoulliTable,
    pub(crate) forms: &'a [Reals],
    pub(crate) batches: &'a [Batch],
    /// Coordinate i of a point is the scalar product of `multiplier[i]` with the batch's element.
    pub(crate) multiplier: &'a [Reals],
    /// With a single scalar, whether to copy table entries so that the lanes hold different points.
    pub(crate) points_in_lanes: bool,
}

/// A row of the widest kind.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct CacheLines(pub(super) [f64; BATCH]);
