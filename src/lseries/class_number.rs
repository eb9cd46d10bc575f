//! The class number of a CM field L with the real subfield K, without GRH: h_L/h_K = w·Q·L(χ, 0)/2^n.

use std::sync::Arc;

use super::real::RealSeries;
use crate::arith::{Int, Rational};
use crate::engine::Method;
use crate::field::CmField;
use crate::runtime::error::{Result, certify};
use crate::runtime::progress::Share;

pub(crate) struct ClassNumber {
    pub(crate) roots_of_unity: u64,
    pub(crate) unit_index: u64,
    pub(crate) relative: Int,
    pub(crate) total: Int,
}

/// `sharing` is the number of fields in this run.
pub(crate) fn class_number(
    cm: CmField,
    method: Method,
    sharing: usize,
    progress: &Share,
) -> Result<ClassNumber> {
    let CmField { poly, real, character } = cm;
    RealSeries::new(&real, Some(&character), method, sharing).of_cm_field(&poly).admit(0)?;
    let field = Arc::new(method.budget.set_up(real, &progress.uncounted())?);
    let value = RealSeries::new(&field.order, Some(&character), method, sharing)
        .of_cm_field(&poly)
        .knowing(field.clone())
        .value(0, progress)?;
    let roots_of_unity = character.roots_of_unity(&field.order)?;
    let unit_index = character.unit_index(&field, roots_of_unity)?;
    let relative = value * Rational::new((roots_of_unity * unit_index).into(), (1 << field.degree()).into());
    certify!(
        relative.is_integer() && relative.numer().sign() > 0,
        "the relative class number comes out as {relative}; please report it"
    );
    Ok(ClassNumber {
        roots_of_unity,
        unit_index,
        total: relative.numer() * Int::from(field.class_number()),
        relative: relative.to_integer(),
    })
}
