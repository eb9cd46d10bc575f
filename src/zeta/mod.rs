//! Partial zeta values: the fast engine, the reference engine, and what is derived from the values.
//!
//! Throughout, s = −k with k ≥ 0.

pub(crate) mod cost;
mod denominator;
mod engine;
mod exact;
mod float_terms;
mod kernel;
pub(crate) mod lvalues;
mod modular_terms;
mod plan;
mod plan_search;
mod program;
pub(crate) mod reference;
pub(crate) mod relations;
mod rows;
mod scalars;
mod walk;

#[cfg(test)]
mod plain;
#[cfg(test)]
mod tests;

pub(crate) use engine::Engine;
pub(crate) use walk::orbit_size;

/// Which classes of a modulus are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Scope {
    Principal,
    All,
}
