//! Elements of the field.

use super::Order;
use crate::arith::{Int, content, modular};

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

impl Order {
    pub(crate) fn one(&self) -> Element {
        Element::integral(self.integer(Int::ONE))
    }

    pub(crate) fn times(&self, a: &Element, b: &Element) -> Element {
        Element::new(self.multiply(&a.numerator, &b.numerator), &a.denominator * &b.denominator)
    }

    /// The inverse of a nonzero element.
    pub(crate) fn inverse(&self, element: &Element) -> Element {
        let (inverse, scale) = self.multiplication(&element.numerator).inverse();
        Element::new(inverse[0].iter().map(|x| x * &element.denominator).collect(), scale)
    }

    /// Multiplies in a balanced tree, so that a long product costs little more than its last step.
    pub(crate) fn product(&self, factors: &[Element]) -> Element {
        match factors {
            [] => self.one(),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.times(&self.product(left), &self.product(right))
            }
        }
    }

    /// Π base_i^exponent_i
    pub(crate) fn power_product(&self, bases: &[Element], exponents: impl Iterator<Item = i64>) -> Element {
        let power = |(base, exponent): (&Element, i64)| {
            let base = if exponent < 0 { &self.inverse(base) } else { base };
            modular::power(base, exponent.unsigned_abs(), self.one(), |a, b| self.times(a, b))
        };
        let powers: Vec<Element> =
            bases.iter().zip(exponents).filter(|pair| pair.1 != 0).map(power).collect();
        self.product(&powers)
    }
}
