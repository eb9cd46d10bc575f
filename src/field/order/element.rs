//! Elements of the field.

use crate::arith::{Int, content};

/// An algebraic integer over a positive integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Element {
    pub(crate) numerator: Vec<Int>,
    pub(crate) denominator: Int,
}

impl Element {
    pub(crate) fn new(mut numerator: Vec<Int>, denominator: Int) -> Self {
        let common = content(&denominator, &numerator);
        if !common.is_one() {
            numerator.iter_mut().for_each(|x| *x = &*x / &common);
        }
        Self { numerator, denominator: denominator / common }
    }

    pub(crate) fn integral(numerator: Vec<Int>) -> Self {
        Self { numerator, denominator: Int::ONE }
    }

    pub(crate) fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    pub(crate) fn negative(&self) -> Self {
        Self { numerator: self.numerator.iter().map(|x| -x).collect(), denominator: self.denominator.clone() }
    }
}
