//! What an engine is asked.

use crate::arith::Rational;
use crate::arith::abelian::Word;
use crate::field::RayClassGroup;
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
    /// Generators of a subgroup, if only the sums over its cosets matter. An engine may then give each class the mean of its coset.
    /// No sign change in it may negate the values.
    pub(crate) merged: &'a [Word],
    pub(crate) progress: &'a Share,
}

impl<'a> Job<'a> {
    pub(crate) fn new(group: &'a RayClassGroup<'a>, k: usize, scope: Scope) -> Self {
        let classes = match scope {
            Scope::All => Classes::All,
            Scope::Principal => Classes::One(group.group().zero()),
        };
        Self { group, k, classes, merged: &[], progress: &UNWATCHED }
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
