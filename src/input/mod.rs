//! What users type and save: field lists, polynomials, ideals, ranges and matrices, and their limits.

mod checks;
mod field_list;
mod ideal;
mod layout;
pub(crate) mod limits;
pub(crate) mod matrix;
mod names;
mod notation;
mod polynomial;
mod ranges;
mod record;
mod rejections;
mod source;
mod syntax;
mod typos;

pub(crate) use checks::{ListOptions, Signature};
pub(crate) use field_list::{Check, Entry, FieldList};
pub(crate) use ideal::{IdealText, quadratic_character};
pub(crate) use layout::CoefficientOrder;
pub(crate) use notation::split_outside;
pub(crate) use polynomial::defining_polynomial;
pub(crate) use ranges::Ranges;
pub(crate) use rejections::{Rejections, SHOWN};
pub(crate) use source::Source;
pub(crate) use typos::Typos;

/// A user's text as it may be quoted in a message: short, and without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String =
        text.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.trim().chars().nth(60).is_some() {
        shown += "...";
    }
    format!("`{shown}`")
}
