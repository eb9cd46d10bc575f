//! The public API. It speaks in `BigInt` and `BigRational`, and hides every inner type.

mod cocycle;
mod dedekind;
mod field;
mod matrix;

pub use cocycle::{EisensteinCocycle, Stratum};
pub use dedekind::{Combination, DedekindSum, DiagonalSum};
pub use field::NumberField;
pub use matrix::IntegerMatrix;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arith::{Int, Rational};
use crate::error::{Result, reject};

fn big_integer(value: &Int) -> BigInt {
    value.big().into_owned()
}

fn big_rational(value: &Rational) -> BigRational {
    BigRational::new_raw(big_integer(value.numer()), big_integer(value.denom()))
}

fn rationals(values: &[BigRational]) -> Result<Vec<Rational>> {
    let convert =
        |value: &BigRational| match (Int::from(value.numer().clone()), Int::from(value.denom().clone())) {
            (_, denominator) if denominator.is_zero() => reject!("a denominator is zero"),
            (numerator, denominator) => Ok(Rational::new(numerator, denominator)),
        };
    values.iter().map(convert).collect()
}
