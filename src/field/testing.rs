//! Fields for tests, from coefficients with the constant term first.

use super::{Field, Order, Units};
use crate::arith::Poly;

pub(crate) fn order(coefficients: &[i64]) -> Order {
    Order::maximal(&Poly::new(coefficients.iter().map(|&c| c.into()).collect())).unwrap()
}

pub(crate) fn field(coefficients: &[i64]) -> Field {
    Field::new(order(coefficients)).unwrap()
}

/// The field with the units whose exponents on the usual ones are the rows.
pub(crate) fn field_with_units(coefficients: &[i64], exponents: &[&[i64]]) -> Field {
    let Field { order, units, class_group, .. } = field(coefficients);
    let elements =
        exponents.iter().map(|row| order.power_product(&units.elements, row.iter().copied())).collect();
    let units = Units::new(&order, elements).unwrap();
    Field::assemble(order, class_group, units)
}
