//! The exact L(χ, s) = Σ_b χ(b)·ζ_f(b, s) of all ray class characters, in their cyclotomic fields.
//!
//! The transform goes through the cyclic factors of the group one at a time, in Z\[z\]/(z^m − 1), and
//! follows only one character of each Galois orbit. It costs about |G|·(d_2 + d_3 + ...) additions,
//! where d_2, d_3, ... are the invariants after the largest.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::arith::abelian::{AbelianGroup, Step, Word};
use crate::arith::modular::{gcd, mul};
use crate::arith::{Int, Poly, cyclotomic};
use crate::engine::{Engines, Job, Scope};
use crate::error::Result;
use crate::field::{ClassFunction, RayClassGroup, steps_in};
use crate::progress::Share;

/// A Galois orbit of characters, by one of them: χ(generator i) = z^exponents_i with z = exp(2πi/order).
struct Orbit {
    order: u64,
    exponents: Word,
    /// L(χ, s)·denominator as a polynomial in z, with `order` coefficients.
    coefficients: Vec<Int>,
    denominator: Int,
}

impl Orbit {
    /// The e with χ(class) = z^e.
    fn at(&self, class: &[u64]) -> u64 {
        class.iter().zip(&self.exponents).fold(0, |sum, (&x, &e)| (sum + mul(x, e, self.order)) % self.order)
    }

    /// The exponent of each prime of f in the conductor: one more than the deepest level of units on
    /// which χ is not trivial.
    fn conductor(&self, group: &RayClassGroup) -> Vec<usize> {
        let mut exponents = vec![0; group.modulus.factors.len()];
        for ((factor, level), _) in
            group.residues.levels().zip(group.residue_classes()).filter(|(_, class)| self.at(class) != 0)
        {
            exponents[factor] = exponents[factor].max(level + 1);
        }
        exponents
    }
}

pub(crate) struct LValue {
    /// χ(P_i) = z^values_i on the generators that number the classes.
    pub(crate) values: Word,
    /// The finite part of the conductor.
    pub(crate) conductor: Arc<str>,
    /// Bit i is set when the conductor includes the real place τ_i.
    pub(crate) ramified_places: u16,
    orbit: Arc<Orbit>,
    /// χ is this power of the orbit's own character.
    power: u64,
}

impl LValue {
    pub(crate) fn order(&self) -> u64 {
        self.orbit.order
    }

    /// The value as a polynomial in z of degree below φ(order), and its denominator.
    pub(crate) fn value(&self) -> (Poly, &Int) {
        let Orbit { order, coefficients, denominator, .. } = &*self.orbit;
        if coefficients.is_empty() {
            return (Poly::new(Vec::new()), denominator);
        }
        let mut conjugate = vec![Int::ZERO; coefficients.len()];
        coefficients
            .iter()
            .zip(0..)
            .for_each(|(c, e)| conjugate[mul(e, self.power, *order) as usize] = c.clone());
        (Poly::new(cyclotomic::remainder(conjugate)), denominator)
    }
}

/// The L-values of all characters, by order and then by their values on the generators. The Euler
/// factors at f are missing unless `primitive`.
pub(crate) fn lvalues(
    engines: &Engines,
    group: &RayClassGroup,
    k: usize,
    primitive: bool,
    progress: &Share,
) -> Result<Vec<LValue>> {
    let order = &group.field.order;
    let mut by_conductor: BTreeMap<Vec<usize>, Vec<Orbit>> = BTreeMap::new();
    for orbit in orbits(engines, group, k, &progress.part(if primitive { 0.7 } else { 1.0 }))? {
        by_conductor.entry(orbit.conductor(group)).or_default().push(orbit);
    }
    let mut rows = Vec::new();
    for (exponents, own) in by_conductor {
        let conductor = group.modulus.divisor(order, &exponents)?;
        let text: Arc<str> = conductor.text.as_str().into();
        if primitive && exponents.contains(&0) {
            // An Euler factor may vanish, so it cannot be divided out: compute at the conductor.
            let share = progress.part(0.7 * conductor.norm as f64 / group.modulus.norm as f64);
            let smaller = RayClassGroup::new(group.field, conductor)?;
            let full: Vec<usize> = smaller.modulus.factors.iter().map(|(_, e)| *e).collect();
            let steps = steps_in(group, &smaller)?;
            let primitives = orbits(engines, &smaller, k, &share)?
                .into_iter()
                .filter(|orbit| orbit.conductor(&smaller) == full);
            primitives.for_each(|orbit| conjugates(orbit, &smaller, &steps, &text, &mut rows));
        } else {
            own.into_iter().for_each(|orbit| conjugates(orbit, group, &group.numbering, &text, &mut rows));
        }
    }
    rows.sort_by(|a, b| (a.order(), &a.values).cmp(&(b.order(), &b.values)));
    Ok(rows)
}

fn conjugates(
    mut orbit: Orbit,
    group: &RayClassGroup,
    generators: &[Step],
    conductor: &Arc<str>,
    rows: &mut Vec<LValue>,
) {
    if cyclotomic::remainder(orbit.coefficients.clone()).iter().all(Int::is_zero) {
        orbit.coefficients.clear();
    }
    let (order, orbit) = (orbit.order, Arc::new(orbit));
    let ramified_places =
        group.sign_classes().iter().enumerate().map(|(i, sign)| u16::from(orbit.at(sign) != 0) << i).sum();
    let values: Word = generators.iter().map(|step| orbit.at(&step.word)).collect();
    rows.extend((1..=order).filter(|&power| gcd(power, order) == 1).map(|power| LValue {
        values: values.iter().map(|&e| mul(e, power, order)).collect(),
        conductor: conductor.clone(),
        ramified_places,
        orbit: orbit.clone(),
        power,
    }));
}

fn orbits(engines: &Engines, group: &RayClassGroup, k: usize, progress: &Share) -> Result<Vec<Orbit>> {
    let job = Job { progress, ..Job::new(group, k, Scope::All) };
    let ClassFunction { numerators, denominator } = ClassFunction::new(&engines.compute(&job)?.values);
    Ok(transform(group.group(), group.by_index(&numerators), denominator))
}

fn transform(group: &AbelianGroup, by_index: Vec<Int>, denominator: Int) -> Vec<Orbit> {
    let mut done = Vec::new();
    extend(
        &group.invariants,
        Orbit { order: 1, exponents: Vec::new(), coefficients: by_index, denominator },
        &mut done,
    );
    done
}

/// Extends a character of the first factors to the remaining ones. Its `coefficients` hold one
/// polynomial for each element of those.
fn extend(remaining: &[u64], partial: Orbit, done: &mut Vec<Orbit>) {
    let Some((&d, later)) = remaining.split_first() else { return done.push(partial) };
    let (m, mut is_seen) = (partial.order, vec![false; d as usize]);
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
        let (stretch, exponent) = (order / m, a / gcd(a, d) * (order / own_order));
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
            for orbit in transform(&group, values.clone(), Int::ONE) {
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
