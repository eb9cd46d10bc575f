//! Generalized Dedekind sums, their reciprocity law, and Bernoulli polynomials.

pub(crate) mod ash_rudolph;
pub(crate) mod bernoulli;
mod diagonal;
pub(crate) mod hurwitz;
mod q_limit;
mod reduction;
mod sum;

#[cfg(test)]
mod tests;

pub(crate) use diagonal::{DiagonalSum, evaluate};
pub(crate) use reduction::{Reduction, TERM_LIMIT};
pub(crate) use sum::{Sum, orthogonal_part};
