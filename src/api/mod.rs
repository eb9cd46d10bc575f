//! The public API. It speaks in `BigInt` and `BigRational`, and hides every inner type. The commands are its clients, and
//! what only they need is `pub(crate)`.

mod build;
mod character;
mod cm;
mod cocycle;
mod database;
mod dedekind;
mod field;
#[cfg(fuzzing)]
pub mod fuzz;
mod group;
mod ideal;
mod matrix;
mod options;
mod real;

use std::ops::RangeInclusive;

pub(crate) use build::Flags;
pub use build::{Build, BuildReport};
pub use character::{Character, Cyclotomic};
pub use cm::{CmClassNumber, cm_class_number};
pub use cocycle::{EisensteinCocycle, Stratum};
pub use database::{Database, Filter, Row};
pub use dedekind::{Combination, DedekindSum, DiagonalSum};
pub use field::NumberField;
pub use group::RayClassGroup;
pub use ideal::Ideal;
pub use matrix::IntegerMatrix;
use num_bigint::BigInt;
use num_rational::BigRational;
pub use options::{Engine, Monitor, Options};
pub(crate) use real::{QuadraticValues, ZetaValues};

use crate::arith::{Int, Rational};
use crate::input::{IdealText, Ranges};
use crate::runtime::error::{Result, reject};

fn big_integer(value: &Int) -> BigInt {
    value.big().into_owned()
}

fn big_rational(value: &Rational) -> BigRational {
    BigRational::new_raw(big_integer(value.numer()), big_integer(value.denom()))
}

fn ranges(given: &[RangeInclusive<i64>]) -> Result<Ranges> {
    match given.iter().find(|range| range.is_empty()) {
        Some(range) => {
            reject!("the range {}..{} is empty; write the smaller end first", range.start(), range.end())
        }
        None => Ok(Ranges::normalized(given.iter().map(|range| (*range.start(), *range.end())).collect())),
    }
}

/// Messages name them by the flag, as they do the other parts of a build or a filter.
fn moduli(texts: &[String]) -> Result<Vec<IdealText>> {
    texts.iter().map(|text| IdealText::of_flag("--modulus")(text)).collect()
}

fn rationals(values: &[BigRational]) -> Result<Vec<Rational>> {
    let convert =
        |value: &BigRational| match (Int::from(value.numer().clone()), Int::from(value.denom().clone())) {
            (_, denominator) if denominator.is_zero() => reject!("a denominator is zero"),
            (numerator, denominator) => Ok(Rational::new(numerator, denominator)),
        };
    values.iter().map(convert).collect()
}
