//! What a field keeps of a ray class group between calls.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::arith::Rational;
use crate::engine::Choice;
use crate::field::{self, Field, Modulus};
use crate::lseries::lvalues::LValue;
use crate::runtime::error::Error;
use crate::runtime::memo::Memo;

/// How many lists of values a group keeps, and of L-values.
pub(super) const KEPT_LISTS: usize = 16;

pub(super) type Group<'a> = field::RayClassGroup<'a>;

self_cell::self_cell!(
    pub(super) struct GroupWithField {
        owner: Arc<Field>,
        #[covariant]
        dependent: Group,
    }
);

pub(super) struct KeptGroup {
    pub(super) group: GroupWithField,
    /// How many single values have been computed.
    pub(super) singles: AtomicU64,
    pub(super) values: Memo<(Choice, usize), Arc<[Rational]>>,
    /// By k, whether they are primitive, and the order of the characters.
    pub(super) lvalues: Memo<(Choice, usize, bool, u64), Arc<[LValue]>>,
}

impl KeptGroup {
    pub(super) fn new(field: Arc<Field>, modulus: Modulus) -> Result<Arc<Self>, Error> {
        let group = GroupWithField::try_new(field, |field| Group::new(field, modulus))?;
        Ok(Arc::new(Self {
            group,
            singles: AtomicU64::default(),
            values: Memo::default(),
            lvalues: Memo::default(),
        }))
    }
}
