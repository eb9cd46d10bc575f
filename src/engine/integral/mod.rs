//! The integral engine, for s = 0.

mod kernel;
mod plan;
mod table;
mod unsmooth;
