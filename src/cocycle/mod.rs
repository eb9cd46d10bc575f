//! The Eisenstein cocycle: its strata, and the cycle of units as unimodular symbols.

mod grid;
mod points;
mod strata;
mod symbols;

pub(crate) use grid::Grid;
pub(crate) use points::{PointId, Points, Simplex};
pub(crate) use strata::{Stratum, strata};
pub(crate) use symbols::{Chain, unimodular_cycle};
