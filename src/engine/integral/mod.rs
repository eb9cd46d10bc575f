//! The integral engine, for s = 0.

mod plan;
mod table;
mod unsmooth;
