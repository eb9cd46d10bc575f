//! What every engine is asked, and what it answers.

use super::{Cost, JobSize};
use crate::arith::Rational;
use crate::arith::abelian::Word;
use crate::field::RayClassGroup;
use crate::runtime::error::Result;
use crate::runtime::progress::{Share, UNWATCHED};

/// Whether a database holds, or is to hold, all classes of a modulus or the class of O_K alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    Principal,
    All,
}

/// The classes whose values are wanted.
#[derive(Clone)]
pub(crate) enum Classes {
    All,
    One(Word),
}

/// The values ζ_f(b, −k) of one modulus at one k.
pub(crate) struct Job<'a> {
    pub(crate) group: &'a RayClassGroup<'a>,
    pub(crate) k: usize,
    pub(crate) classes: Classes,
    pub(crate) progress: &'a Share,
}

impl<'a> Job<'a> {
    pub(crate) fn new(group: &'a RayClassGroup<'a>, k: usize, scope: Scope) -> Self {
        let classes = match scope {
            Scope::All => Classes::All,
            Scope::Principal => Classes::One(group.group().zero()),
        };
        Self { group, k, classes, progress: &UNWATCHED }
    }

    pub(crate) fn is_for_all_classes(&self) -> bool {
        matches!(self.classes, Classes::All)
    }

    /// The wanted values, from those of all classes.
    pub(super) fn select(&self, mut values: Vec<Rational>) -> Vec<Rational> {
        match &self.classes {
            Classes::All => values,
            Classes::One(class) => vec![values.swap_remove(self.group.number_of(class))],
        }
    }

    /// How many values it has.
    pub(crate) fn count(&self) -> u64 {
        if self.is_for_all_classes() { self.group.group().order() } else { 1 }
    }
}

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
