//! The characters of a ray class group by Galois orbits, and the exact transform of a function on the group.
//!
//! The transform goes through the cyclic factors of the group one at a time, in Z\[z\]/(z^m − 1), and
//! follows only one character of each Galois orbit. It costs about |G|·(d_2 + d_3 + ...) additions,
//! where d_2, d_3, ... are the invariants after the largest.

use crate::arith::Int;
use crate::arith::abelian::{AbelianGroup, Word};
use crate::arith::modular::{gcd, mul};
use crate::field::RayClassGroup;

/// A Galois orbit of characters, by one of them: χ(generator i) = z^exponents_i with z = exp(2πi/order).
pub(super) struct Orbit {
    pub(super) order: u64,
    exponents: Word,
    /// L(χ, s)·denominator as a polynomial in z, with `order` coefficients. Zero may have none.
    pub(super) coefficients: Vec<Int>,
    pub(super) denominator: Int,
}

impl Orbit {
    /// The e with χ(class) = z^e.
    pub(super) fn at(&self, class: &[u64]) -> u64 {
        class.iter().zip(&self.exponents).fold(0, |sum, (&x, &e)| (sum + mul(x, e, self.order)) % self.order)
    }

    /// Bit i is set when the conductor includes the real place τ_i.
    pub(super) fn ramified_places(&self, group: &RayClassGroup) -> u16 {
        group.sign_classes().iter().enumerate().map(|(i, sign)| u16::from(self.at(sign) != 0) << i).sum()
    }

    /// The exponent of each prime of f in the conductor: one more than the deepest level of units on
    /// which χ is not trivial.
    pub(super) fn conductor(&self, group: &RayClassGroup) -> Vec<usize> {
        let mut exponents = vec![0; group.modulus.factors.len()];
        for ((factor, level), _) in
            group.residues.levels().zip(group.residue_classes()).filter(|(_, class)| self.at(class) != 0)
        {
            exponents[factor] = exponents[factor].max(level + 1);
        }
        exponents
    }
}

/// The orbits whose orders are listed, with the transform of a function. An empty function counts as zero.
pub(super) fn transform(
    group: &AbelianGroup,
    orders: &[u64],
    by_index: Vec<Int>,
    denominator: Int,
) -> Vec<Orbit> {
    let mut done = Vec::new();
    extend(
        &group.invariants,
        orders,
        Orbit { order: 1, exponents: Vec::new(), coefficients: by_index, denominator },
        &mut done,
    );
    done
}

/// Extends a character of the first factors to the remaining ones. Its `coefficients` hold one
/// polynomial for each element of those.
fn extend(remaining: &[u64], orders: &[u64], partial: Orbit, done: &mut Vec<Orbit>) {
    let Some((&d, later)) = remaining.split_first() else {
        return done.extend(orders.contains(&partial.order).then_some(partial));
    };
    let m = partial.order;
    let mut is_seen = vec![false; d as usize];
    // The automorphisms that fix the character so far.
    let stabilizer: Vec<u64> =
        (0..d / gcd(m, d)).map(|j| (1 + j * m) % d).filter(|&t| gcd(t, d) == 1).collect();
    for a in 0..d {
        if is_seen[a as usize] {
            continue;
        }
        stabilizer.iter().for_each(|&t| is_seen[mul(a, t, d) as usize] = true);
        let own_order = d / gcd(a, d);
        let order = num_integer::lcm(m, own_order);
        if !orders.iter().any(|wanted| wanted.is_multiple_of(order)) {
            continue;
        }
        let stretch = order / m;
        let exponent = a / gcd(a, d) * (order / own_order);
        let mut coefficients = vec![Int::ZERO; partial.coefficients.len() / d as usize * stretch as usize];
        for (source, target) in
            partial.coefficients.chunks((d * m) as usize).zip(coefficients.chunks_mut(order as usize))
        {
            for (polynomial, x) in source.chunks(m as usize).zip(0..) {
                let shift = mul(exponent, x, order);
                for (c, e) in polynomial.iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
                    target[crate::arith::modular::add(shift, e * stretch, order) as usize] += c;
                }
            }
        }
        let exponents = partial.exponents.iter().map(|e| e * stretch).chain([exponent]).collect();
        extend(
            later,
            orders,
            Orbit { order, exponents, coefficients, denominator: partial.denominator.clone() },
            done,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_transform_agrees_with_the_plain_sum_and_covers_every_character() {
        let mut random = Random::new(11);
        for invariants in [vec![], vec![7], vec![12, 6, 2], vec![8, 8], vec![30, 15]] {
            let group = AbelianGroup { invariants };
            let values: Vec<Int> = (0..group.order()).map(|_| random.signed(99).into()).collect();
            let mut characters = std::collections::BTreeSet::new();
            for orbit in
                transform(&group, &(1..=group.exponent()).collect::<Vec<_>>(), values.clone(), Int::ONE)
            {
                let mut plain = vec![Int::ZERO; orbit.order as usize];
                values
                    .iter()
                    .enumerate()
                    .for_each(|(i, value)| plain[orbit.at(&group.element(i)) as usize] += value);
                assert_eq!(orbit.coefficients, plain);
                for power in (1..=orbit.order).filter(|&t| gcd(t, orbit.order) == 1) {
                    let exponents: Word = orbit.exponents.iter().map(|e| e * power % orbit.order).collect();
                    assert!(characters.insert((orbit.order, exponents)));
                }
            }
            assert_eq!(characters.len() as u64, group.order());
        }
    }
}
