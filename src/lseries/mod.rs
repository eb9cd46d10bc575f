//! What is derived from partial zeta values: L-values, ζ_K, Stickelberger elements, CM class numbers and identities.

pub(crate) mod characters;
pub(crate) mod class_number;
pub(crate) mod conrey;
pub(crate) mod critical;
pub(crate) mod lvalues;
pub(crate) mod real;
pub(crate) mod relations;
pub(crate) mod stickelberger;
pub(crate) mod zeta;

#[cfg(test)]
mod tests;
