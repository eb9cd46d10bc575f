//! Fields for tests, from coefficients with the constant term first.

use super::{Field, Order, Units};
use crate::arith::random::Random;
use crate::arith::{Int, Poly};
use crate::runtime::progress::UNWATCHED;

pub(crate) fn order(coefficients: &[i64]) -> Order {
    Order::maximal(&Poly::new(coefficients.iter().map(|&c| c.into()).collect())).unwrap()
}

pub(crate) fn field(coefficients: &[i64]) -> Field {
    Field::new(order(coefficients), &UNWATCHED).unwrap()
}

/// The field with the units whose exponents on the usual ones are the rows.
pub(crate) fn field_with_units(coefficients: &[i64], exponents: &[&[i64]]) -> Field {
    let Field { order, units, class_group, .. } = field(coefficients);
    let elements =
        exponents.iter().map(|row| order.power_product(&units.elements, row.iter().copied())).collect();
    let units = Units::new(&order, elements).unwrap();
    Field::assemble(order, class_group, units)
}

/// A field of a small discriminant, whose polynomial is Π (x − r_i) plus a little.
pub(crate) fn random_field(random: &mut Random, degree: usize) -> Field {
    loop {
        let linear = |i: usize| Poly::new(vec![(i as i64 + random.signed(2) - 2).into(), 1.into()]);
        let product = (0..degree).map(linear).reduce(|a, b| a.times(&b)).unwrap();
        let mut coefficients = product.coefficients().to_vec();
        coefficients[..degree].iter_mut().for_each(|c| *c += Int::from(random.signed(2)));
        let order = Order::maximal(&Poly::new(coefficients)).ok();
        if let Some(order) = order.filter(|order| order.discriminant < Int::from(20).pow(degree)) {
            return Field::new(order, &UNWATCHED).unwrap();
        }
    }
}
