//! The proof that given elements are independent modulo p-th powers.
//!
//! At a prime of degree one over q ≡ 1 mod p, the p-th power residue symbol is a character of K^×
//! that kills p-th powers. If such characters tell apart all products of the elements with exponents
//! below p, then none of those products but 1 is a p-th power.

use crate::arith::discrete_log::LogTable;
use crate::arith::modular::{self, Span, inverse, is_prime, mul};
use crate::arith::poly_mod::{PRIME_LIMIT, PolyRing};
use crate::field::order::{Element, Order};

/// The primes q that may fail to add a character. For independent elements, each does so with
/// probability at most about 1/2.
const PATIENCE: usize = 32;

/// An element as the product of `above` over the product of `below`.
#[derive(Clone, Default)]
pub(crate) struct Fraction<'a> {
    pub(crate) above: Vec<&'a Element>,
    pub(crate) below: Vec<&'a Element>,
}

/// Whether independence was proved. `characters` starts with those already known, such as valuations.
pub(crate) fn are_independent(order: &Order, p: u64, elements: &[Fraction], mut characters: Span) -> bool {
    let mut failures = 0;
    let mut primes =
        (p + 1..PRIME_LIMIT).step_by(p as usize).filter(|&q| is_prime(q) && order.index.residue(q) != 0);
    while characters.rank() < elements.len() {
        let Some(q) = primes.next().filter(|_| failures < PATIENCE) else { return false };
        let ring = PolyRing::new(q);
        let (before, mut tried) = (characters.rank(), false);
        for root in ring.roots(&ring.reduce(order.poly.coefficients())) {
            if let Some(character) = residue_symbols(order, p, q, root, elements) {
                characters.insert(character);
                tried = true;
            }
        }
        failures += usize::from(tried && characters.rank() == before);
    }
    true
}

/// The symbols at the prime (q, x − root) as logarithms modulo p, unless a factor is not a unit there.
fn residue_symbols(order: &Order, p: u64, q: u64, root: u64, elements: &[Fraction]) -> Option<Vec<u64>> {
    let basis = order.basis_modulo(q, root)?;
    let (times, one) = (|a: &u64, b: &u64| mul(*a, *b, q), 1);
    let parts = |factors: &[&Element]| {
        factors.iter().fold((1, 1), |(top, bottom), factor| {
            let value = factor
                .numerator
                .iter()
                .zip(&basis)
                .fold(0, |sum, (c, omega)| (sum + c.residue(q) * omega) % q);
            (mul(top, value, q), mul(bottom, factor.denominator.residue(q), q))
        })
    };
    let symbol = |element: &Fraction| {
        let ((a, b), (c, d)) = (parts(&element.above), parts(&element.below));
        let value = mul(mul(a, d, q), inverse(mul(b, c, q), q)?, q);
        (value != 0).then(|| modular::pow(value, (q - 1) / p, q))
    };
    let symbols: Vec<u64> = elements.iter().map(symbol).collect::<Option<_>>()?;
    let Some(&base) = symbols.iter().find(|&&symbol| symbol != 1) else {
        return Some(vec![0; symbols.len()]);
    };
    let table = LogTable::new(base, p, one, times);
    symbols.iter().map(|&symbol| table.log(symbol, times)).collect()
}

impl Order {
    /// The basis ω modulo the prime (q, x − root), unless q divides its denominator.
    pub(crate) fn basis_modulo(&self, q: u64, root: u64) -> Option<Vec<u64>> {
        let scale = inverse(self.denominator.residue(q), q)?;
        Some(self.basis.rows().map(|row| mul(PolyRing::new(q).evaluate(row, root), scale, q)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::testing::field;

    #[test]
    fn a_subgroup_of_the_units_is_caught_at_exactly_its_index() {
        let field = field(&[-1, -4, 0, 1]);
        for index in [2, 3, 7] {
            let units = &field.units.elements;
            let smaller = [units[0].clone(), field.order.power_product(units, [1, index].into_iter())];
            let elements = smaller.each_ref().map(|unit| Fraction { above: vec![unit], below: Vec::new() });
            for p in [2, 3, 5, 7] {
                assert_eq!(are_independent(&field.order, p, &elements, Span::new(p)), p != index as u64);
            }
        }
    }
}
