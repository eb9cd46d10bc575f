//! Totally real fields and single partial zeta values.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{big_integer, big_rational};
use crate::engine::{Budget, Choice, Method, Scope};
use crate::error::Error;
use crate::field::Field;
use crate::input::defining_polynomial;
use crate::input::limits::{Limits, check_s};
use crate::progress::UNWATCHED;
use crate::query::Query;

/// A totally real number field, with its units and class group proved without GRH.
///
/// ```
/// use zetadb::NumberField;
///
/// let field = NumberField::new("x^2 - x - 1")?;
/// assert_eq!((field.discriminant(), field.class_number()), (5.into(), 1));
/// assert_eq!(field.partial_zeta("3", "1", 0)?.to_string(), "1/3");
/// assert_eq!(field.partial_zeta("1", "1", -1)?.to_string(), "1/30");
/// # Ok::<(), zetadb::Error>(())
/// ```
pub struct NumberField(Field);

impl NumberField {
    /// The field of a polynomial. One that is not monic is made so, and ideals then refer to the root
    /// of [`polynomial`](Self::polynomial).
    ///
    /// # Errors
    /// If it is malformed, reducible, not totally real, or past the command line's default limits.
    pub fn new(polynomial: &str) -> Result<Self, Error> {
        Field::new(Limits::DEFAULT.order(&defining_polynomial(polynomial)?)?).map(Self)
    }

    /// The monic polynomial, as GP prints it.
    pub fn polynomial(&self) -> String {
        self.0.order.poly.to_string()
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The discriminant of the ring of integers.
    pub fn discriminant(&self) -> BigInt {
        big_integer(&self.0.order.discriminant)
    }

    /// The class number.
    pub fn class_number(&self) -> u64 {
        self.0.class_number()
    }

    /// The narrow class number.
    pub fn narrow_class_number(&self) -> u64 {
        self.0.narrow_class_number()
    }

    /// The regulator, to about twelve digits.
    pub fn regulator(&self) -> f64 {
        self.0.units.regulator
    }

    /// ζ_f(b, s) for the narrow ray class of the ideal b modulo f. Ideals are written as on the command
    /// line: `12`, `(7,x+4)`, `3*(11,x+3)^2`.
    ///
    /// # Errors
    /// If an ideal is malformed, zero or not integral, b is not prime to f, s is positive, or the job is
    /// past the default limits.
    pub fn partial_zeta(&self, modulus: &str, ideal: &str, s: i64) -> Result<BigRational, Error> {
        let (k, query) = (check_s(s)?, Query::of_text(&self.0, &modulus.parse()?)?);
        let engines =
            query.engines(Method { engine: Choice::Auto, budget: Budget::DEFAULT }, &[k], Scope::Principal);
        Ok(big_rational(&query.value(&engines, k, query.class_of(&ideal.parse()?)?, &UNWATCHED)?))
    }
}

impl fmt::Debug for NumberField {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("NumberField").field(&self.polynomial()).finish()
    }
}
