//! The filters of `export` and `remove`.

use clap::Args;

use super::options::Classes;
use crate::error::Result;
use crate::filter::Filter;
use crate::input::{IdealText, Ranges, defining_polynomial};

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
        let stored_form = |text: &String| Ok(defining_polynomial(text)?.to_string());
        let polynomials: Result<_> = self.field.iter().map(stored_form).collect();
        let is_principal = self.classes == Some(Classes::Principal);
        Ok(Filter {
            polynomials: polynomials.map_err(|error| error.at("--field"))?,
            labels: self.label.clone(),
            degrees: Ranges::union(&self.degree),
            discriminants: Ranges::union(&self.discriminant),
            rational: Ranges::union(&self.rational),
            moduli: self.modulus.clone(),
            norms: Ranges::union(&self.norm),
            s: Ranges::union(&self.s),
            classes: if is_principal { Ranges::single(0) } else { Ranges::union(&self.class) },
            ..Filter::default()
        })
    }
}
