//! Totally real number fields: orders, ideals, units, class groups and ray class groups.

pub(crate) mod atlas;
mod candidates;
mod chart;
mod class_group;
mod defining;
mod element;
mod embedding;
mod ideal;
mod local_units;
mod maximal;
mod modulus;
mod number_field;
mod order;
mod prime;
mod ray_class;
pub(crate) mod residue;
mod residue_units;
mod saturation;
mod units;

#[cfg(test)]
pub(crate) mod testing;

pub(crate) use element::Element;
pub(crate) use embedding::{Position, combine, log_determinant};
pub(crate) use ideal::Ideal;
pub(crate) use modulus::{LEAST_INTEGER_LIMIT, Modulus, NORM_LIMIT};
pub(crate) use number_field::{Field, Principal, Representative};
pub(crate) use order::Order;
pub(crate) use prime::Prime;
pub(crate) use ray_class::{Generator, RayClassGroup, class_text};
pub(crate) use residue_units::ResidueUnits;
pub(crate) use units::Units;
