//! Quadratic extensions K(√δ), and CM fields among them.

mod character;
mod local;

mod cm;
mod cm_units;

pub(crate) use character::QuadraticCharacter;
pub(crate) use cm::CmField;
