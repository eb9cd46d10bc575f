//! What every engine does.

use super::job::Job;
use super::{Cost, JobSize};
use crate::arith::Rational;
use crate::runtime::error::Result;

/// A method of computing values. One instance serves one field, and keeps what that field's jobs share.
pub(super) trait Engine: Send + Sync {
    /// What a job would cost. It is an input error, with the reason, if this engine cannot do it.
    fn estimate(&self, size: &JobSize) -> Result<Cost>;

    /// A bound below the time of the job itself, for an engine whose estimate is slow to find.
    fn least_nanoseconds(&self, _size: &JobSize) -> f64 {
        0.0
    }

    /// The proved values, by class number.
    fn values(&self, job: &Job) -> Result<Vec<Rational>>;

    /// Frees what was kept for the values at one k.
    fn forget(&self, _k: usize) {}
}
