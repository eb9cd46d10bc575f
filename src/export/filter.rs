//! Which rows to export. A part that is empty passes everything.

use crate::error::Result;
use crate::field::Order;
use crate::input::{IdealText, Ranges, defining_polynomial};
use crate::store::{FieldRecord, StoredJob};

#[derive(Default)]
pub(crate) struct Filter {
    /// As they are stored.
    pub(crate) polynomials: Vec<String>,
    pub(crate) labels: Vec<String>,
    pub(crate) degrees: Ranges,
    pub(crate) discriminants: Ranges,
    /// A modulus passes if any of these three names it.
    pub(crate) rational: Ranges,
    pub(crate) moduli: Vec<IdealText>,
    pub(crate) norms: Ranges,
    pub(crate) s: Ranges,
    pub(crate) classes: Ranges,
}

fn passes(ranges: &Ranges, n: i64) -> bool {
    ranges.count() == 0 || ranges.contains(n)
}

impl Filter {
    /// The test for the jobs of a field, unless the field itself fails.
    pub(super) fn jobs_of(&self, field: &FieldRecord) -> Result<Option<impl Fn(&StoredJob) -> bool>> {
        let is_listed = |list: &[String], text: &String| list.is_empty() || list.contains(text);
        let is_named =
            is_listed(&self.polynomials, &field.polynomial) && is_listed(&self.labels, &field.label);
        if !is_named
            || !passes(&self.degrees, field.degree)
            || !passes(&self.discriminants, field.discriminant)
        {
            return Ok(None);
        }
        let mut texts = Vec::new();
        if !self.moduli.is_empty() {
            let order: Order =
                crate::input::limits::Limits::HIGHEST.order(&defining_polynomial(&field.polynomial)?)?;
            for modulus in &self.moduli {
                texts.push(
                    modulus
                        .modulus(&order)
                        .map_err(|error| error.at(format_args!("field {}", field.polynomial)))?
                        .text,
                );
            }
        }
        let is_any = self.moduli.is_empty() && self.rational.count() == 0 && self.norms.count() == 0;
        Ok(Some(move |job: &StoredJob| {
            let modulus = &job.modulus;
            let is_named = modulus.rational.is_some_and(|n| self.rational.contains(n))
                || self.norms.contains(modulus.norm)
                || texts.contains(&modulus.text);
            passes(&self.s, job.s) && (is_any || is_named)
        }))
    }

    pub(super) fn class_intervals(&self) -> &[(i64, i64)] {
        if self.classes.count() == 0 { &[(0, i64::MAX)] } else { self.classes.intervals() }
    }
}
