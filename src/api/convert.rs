//! Between the public types and the inner ones.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arith::{Int, Rational};
use crate::input::{IdealText, Ranges};
use crate::runtime::error::{Result, reject};

pub(super) fn big_integer(value: &Int) -> BigInt {
    value.big().into_owned()
}

pub(super) fn big_rational(value: &Rational) -> BigRational {
    BigRational::new_raw(big_integer(value.numer()), big_integer(value.denom()))
}

pub(super) fn ranges(given: &[RangeInclusive<i64>]) -> Result<Ranges> {
    match given.iter().find(|range| range.is_empty()) {
        Some(range) => {
            reject!("the range {}..{} is empty; write the smaller end first", range.start(), range.end())
        }
        None => Ok(Ranges::normalized(given.iter().map(|range| (*range.start(), *range.end())).collect())),
    }
}

/// Messages name them by the flag, as they do the other parts of a build or a filter.
pub(super) fn moduli(texts: &[String]) -> Result<Vec<IdealText>> {
    texts.iter().map(|text| IdealText::of_flag("--modulus")(text)).collect()
}

pub(super) fn rationals(values: &[BigRational]) -> Result<Vec<Rational>> {
    let convert =
        |value: &BigRational| match (Int::from(value.numer().clone()), Int::from(value.denom().clone())) {
            (_, denominator) if denominator.is_zero() => reject!("a denominator is zero"),
            (numerator, denominator) => Ok(Rational::new(numerator, denominator)),
        };
    values.iter().map(convert).collect()
}
