//! The Eisenstein cocycle: its strata, and the cycle of units as unimodular symbols.

mod cell;
mod grid;
mod points;
mod simplex;
mod strata;
mod symbols;

pub(crate) use grid::Grid;
pub(crate) use points::Points;
pub(crate) use simplex::{PointId, Simplex};
pub(crate) use strata::{Stratum, strata};
pub(crate) use symbols::{Chain, unimodular_cycle};
