//! x
mod arith;
mod cocycle;
mod dedekind;
mod error;
mod field;
mod memo;
mod zeta;
