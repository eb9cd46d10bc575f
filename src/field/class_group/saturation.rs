//! The proof that given elements are independent modulo p-th powers.
//!
//! At a prime of degree one over q ≡ 1 mod p, the p-th power residue symbol is a character of K^×
//! that kills p-th powers. If such characters tell apart all products of the elements with exponents
//! below p, then none of those products but 1 is a p-th power.

use crate::arith::discrete_log::LogTable;
use crate::arith::modular::{self, Span, add, inverse, is_prime, mul};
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
///
/// The index bound keeps p below 2^30, so there are over 2^29 numbers q to try: the search ends by success or
/// by `PATIENCE`, long before they run out.
pub(crate) fn are_independent(order: &Order, p: u64, elements: &[Fraction], mut characters: Span) -> bool {
    let mut failures = 0;
    let mut primes =
        (p + 1..PRIME_LIMIT).step_by(p as usize).filter(|&q| is_prime(q) && order.index.residue(q) != 0);
    while characters.rank() < elements.len() {
        let Some(q) = primes.next().filter(|_| failures < PATIENCE) else { return false };
        let before = characters.rank();
        let new = characters_over(order, p, q, elements);
        let is_tried = !new.is_empty();
        new.into_iter().for_each(|character| characters.insert(character));
        failures += usize::from(is_tried && characters.rank() == before);
    }
    true
}

/// The symbols of the elements, as logarithms modulo p, at each prime of degree one over q at which all their
/// factors are units.
fn characters_over(order: &Order, p: u64, q: u64, elements: &[Fraction]) -> Vec<Vec<u64>> {
    let ring = PolyRing::new(q);
    let roots = ring.roots(&ring.reduce(order.poly.coefficients()));
    let bases: Vec<Vec<u64>> = roots.into_iter().filter_map(|root| order.basis_modulo(q, root)).collect();
    if bases.is_empty() {
        return Vec::new();
    }
    let residues: Vec<Vec<u64>> = elements.iter().map(|element| element.residues(&bases, q)).collect();
    let character = |prime: usize| {
        let symbols: Vec<u64> = residues.iter().map(|at| modular::pow(at[prime], (q - 1) / p, q)).collect();
        logarithms(&symbols, p, q)
    };
    (0..bases.len()).filter_map(character).collect()
}

/// The logarithms to one base of p-th roots of unity modulo q. Fails if one is zero instead.
fn logarithms(symbols: &[u64], p: u64, q: u64) -> Option<Vec<u64>> {
    if symbols.contains(&0) {
        return None;
    }
    let Some(&base) = symbols.iter().find(|&&symbol| symbol != 1) else {
        return Some(vec![0; symbols.len()]);
    };
    let times = |a: &u64, b: &u64| mul(*a, *b, q);
    let table = LogTable::new(base, p, 1, times);
    symbols.iter().map(|&symbol| table.log(symbol, times)).collect()
}

impl Fraction<'_> {
    /// Its residue at each prime over q, given by the images of ω. It is 0 where a factor is not a unit.
    fn residues(&self, bases: &[Vec<u64>], q: u64) -> Vec<u64> {
        let mut products = vec![1; bases.len()];
        let factors = self.above.iter().map(|x| (x, false)).chain(self.below.iter().map(|x| (x, true)));
        for (factor, is_below) in factors {
            // A unit may have a million digits, so it is reduced once for all the primes.
            let coordinates: Vec<u64> = factor.numerator.iter().map(|c| c.residue(q)).collect();
            let denominator = factor.denominator.residue(q);
            for (product, basis) in products.iter_mut().zip(bases) {
                let numerator =
                    coordinates.iter().zip(basis).fold(0, |sum, (&c, &x)| add(sum, mul(c, x, q), q));
                let (top, bottom) =
                    if is_below { (denominator, numerator) } else { (numerator, denominator) };
                *product = mul(mul(*product, top, q), inverse(bottom, q).unwrap_or(0), q);
            }
        }
        products
    }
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

    #[test]
    fn independence_is_proved_at_primes_whose_symbols_need_a_large_q() {
        let field = field(&[1, 1, -3, -1, 1]);
        let as_fraction = |unit| Fraction { above: vec![unit], below: Vec::new() };
        let units: Vec<Fraction> = field.units.elements.iter().map(as_fraction).collect();
        for p in [820_177, 1_000_000_007] {
            assert!(are_independent(&field.order, p, &units, Span::new(p)));
        }
    }
}
