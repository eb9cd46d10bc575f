//! Exact values of the partial zeta functions of totally real number fields at s = 0, −1, −2, ...
//!
//! The method is that of Chinta, Gunnells and Sczech, *Computing special values of partial zeta
//! functions*, called "the paper" throughout. The `zetadb` program builds databases of these values.
//! This library gives the objects behind them:
//!
//! - [`DedekindSum`]: generalized Dedekind sums, their reciprocity law, and their reduction to a
//!   [`Combination`] of unimodular diagonal sums;
//! - [`EisensteinCocycle`]: Sczech's cocycle Ψ on GL_n(Z), with its strata;
//! - [`NumberField`]: the invariants of a field, and single values ζ_f(b, s).
//!
//! Every result is exact. What cannot be proved is an [`Error`].

// From the bottom layer up. Each module uses only those in the groups before its own.
mod error;
mod interrupt;
mod memo;
mod parallel;
mod progress;

mod arith;

mod dedekind;
mod field;

mod cocycle;

mod engine;

mod lseries;

mod input;
mod store;

mod filter;
mod synonyms;

mod batch;
mod export;
mod query;
mod remove;
mod verify;

mod api;
mod cli;

#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzz;

pub use api::{
    Combination, DedekindSum, DiagonalSum, EisensteinCocycle, IntegerMatrix, NumberField, Stratum,
};
pub use error::Error;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;

/// The `zetadb` program: reads the arguments of the process, and returns its exit status.
#[doc(hidden)]
pub fn run_program() -> std::process::ExitCode {
    cli::main()
}
