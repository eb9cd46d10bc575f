//! The engines that compute partial zeta values. Throughout, s = −k with k ≥ 0.

mod bernoulli;
mod bounds;
pub(crate) mod cost;
pub(crate) mod reference;

pub(crate) use bernoulli::Engine;
pub(crate) use bernoulli::walk::orbit_size;

/// Which classes of a modulus are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    Principal,
    All,
}
