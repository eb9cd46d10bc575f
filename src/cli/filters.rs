//! The filters of `export` and `remove`.

use clap::Args;

use super::options::{Classes, intervals, texts};
use crate::api;
use crate::database::filter::Filter;
use crate::input::{IdealText, Ranges};
use crate::runtime::error::Result;

#[derive(Args)]
pub(crate) struct Filters {
    /// Only the field of this polynomial
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, help_heading = "Filters")]
    field: Vec<String>,
    /// Only the field with this label
    #[arg(long, allow_hyphen_values = true, help_heading = "Filters")]
    label: Vec<String>,
    /// Only fields of these discriminants
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    discriminant: Vec<Ranges>,
    /// Only fields of these degrees
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    degree: Vec<Ranges>,
    /// Only the moduli N*O_K
    #[arg(long = "N", value_name = "RANGES", help_heading = "Filters")]
    rational: Vec<Ranges>,
    /// Only this modulus, however it is written
    #[arg(long, value_name = "IDEAL", value_parser = IdealText::of_flag("--modulus"), help_heading = "Filters")]
    modulus: Vec<IdealText>,
    /// Only moduli of these norms
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    norm: Vec<Ranges>,
    /// Only these s
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true, help_heading = "Filters")]
    s: Vec<Ranges>,
    /// Only these class numbers
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    class: Vec<Ranges>,
    /// All classes, or class 0 alone
    #[arg(long, conflicts_with = "class", help_heading = "Filters")]
    pub(crate) classes: Option<Classes>,
}

impl Filters {
    pub(crate) fn filter(&self) -> Result<Filter> {
        let is_principal = self.classes == Some(Classes::Principal);
        let filter = api::Filter {
            fields: self.field.clone(),
            labels: self.label.clone(),
            degrees: intervals(&self.degree),
            discriminants: intervals(&self.discriminant),
            rational_moduli: intervals(&self.rational),
            moduli: texts(&self.modulus),
            norms: intervals(&self.norm),
            s: intervals(&self.s),
            classes: if is_principal { vec![0..=0] } else { intervals(&self.class) },
            ..api::Filter::default()
        };
        filter.inner()
    }
}
