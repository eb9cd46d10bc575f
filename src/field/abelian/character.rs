//! Primitive Dirichlet characters, and the part of the units modulo a conductor that a character of an order dividing n sees.

use num_modular::ModularSymbols;

use crate::arith::factor::{primitive_root, totient};
use crate::arith::modular::{add, gcd, inverse, mul, pow, residue};

/// A cyclic factor of Z_p^× modulo n-th powers.
pub(super) struct Component {
    p: u64,
    generator: i64,
    pub(super) order: u64,
    /// The logarithm of a is the position of a^exponent mod `modulus` among the `powers`.
    modulus: u64,
    exponent: u64,
    powers: Vec<u64>,
}

impl Component {
    /// Those at a prime. Nothing if they need a modulus past 2^62.
    pub(super) fn at(p: u64, n: u64) -> Option<Vec<Self>> {
        let new = |generator: i64, order: u64, modulus: u64, exponent: u64| {
            let base = pow(residue(generator, modulus), exponent, modulus);
            let powers =
                std::iter::successors(Some(1), |&x| Some(mul(x, base, modulus))).take(order as usize);
            Self { p, generator, order, modulus, exponent, powers: powers.collect() }
        };
        let wild = part_at(p, n);
        let mut components = if p == 2 {
            // A unit is ±5^j, and its square forgets the sign.
            vec![new(-1, wild.min(2), 4, 1), new(5, wild, 8 * wild, 2)]
        } else {
            let modulus = p.checked_mul(wild).filter(|&modulus| modulus < 1 << 62)?;
            let units = modulus - wild;
            let order = gcd(units, n);
            vec![new(primitive_root(modulus) as i64, order, modulus, units / order)]
        };
        components.retain(|component| component.order > 1);
        Some(components)
    }

    /// Of a number that p does not divide.
    pub(super) fn log(&self, a: u64) -> u64 {
        let power = pow(a, self.exponent, self.modulus);
        self.powers.iter().position(|&x| x == power).expect("the powers are all roots of unity") as u64
    }

    /// That of a character of this component alone, which has an order above 1.
    fn conductor(&self, order: u64) -> u64 {
        match (self.p, self.generator) {
            (2, -1) => 4,
            (2, _) => 4 * order,
            (p, _) => p * part_at(p, order),
        }
    }
}

/// The largest power of p that divides n.
pub(super) fn part_at(p: u64, n: u64) -> u64 {
    if n.is_multiple_of(p) { p * part_at(p, n / p) } else { 1 }
}

/// A generator of a cyclic factor of the units modulo the conductor, with its order and the character's exponent on it.
#[derive(Clone)]
struct Digit {
    generator: u64,
    count: u64,
    exponent: u64,
}

/// A primitive character χ(a) = z^e, for z = exp(2πi/order). It stands for all its Galois conjugates.
#[derive(Clone)]
pub(crate) struct DirichletCharacter {
    pub(crate) order: u64,
    /// Below 2^62.
    pub(crate) conductor: u64,
    pub(crate) is_odd: bool,
    /// A real character needs none.
    digits: Vec<Digit>,
}

impl DirichletCharacter {
    /// That of a fundamental discriminant, or of 1.
    pub(crate) fn real(discriminant: i64) -> Self {
        let order = if discriminant == 1 { 1 } else { 2 };
        Self { order, conductor: discriminant.unsigned_abs(), is_odd: discriminant < 0, digits: Vec::new() }
    }

    /// The one with given exponents on the generators of the components. Nothing if its conductor is past 2^62.
    pub(super) fn new(components: &[Component], exponents: &[u64], order: u64) -> Option<Self> {
        let own = |i: usize| match order / gcd(order, exponents[i]) {
            1 => 1,
            local_order => components[i].conductor(local_order),
        };
        let conductor = (0..components.len()).try_fold(1u64, |lcm, i| {
            lcm.checked_mul(own(i) / gcd(lcm, own(i))).filter(|&lcm| lcm < 1 << 62)
        })?;
        let digit = |(component, &exponent): (&Component, &u64)| {
            let local = part_at(component.p, conductor);
            let rest = conductor / local;
            // It is the component's generator modulo `local`, and 1 modulo the rest.
            let idempotent = rest * inverse(rest, local).expect("they are coprime");
            let generator = 1 + mul(residue(component.generator - 1, conductor), idempotent, conductor);
            let count = match (component.p, component.generator) {
                (2, -1) => local.min(2),
                (2, _) => local.div_ceil(4),
                _ => totient(local),
            };
            Digit { generator, count, exponent }
        };
        let at_minus_one = components.iter().zip(exponents).map(|(own, e)| own.log(own.modulus - 1) * e);
        let is_odd = !at_minus_one.sum::<u64>().is_multiple_of(order);
        Some(Self { order, conductor, is_odd, digits: components.iter().zip(exponents).map(digit).collect() })
    }

    /// The number of its conjugates.
    pub(crate) fn degree(&self) -> usize {
        totient(self.order) as usize
    }

    /// Of a real character.
    pub(crate) fn discriminant(&self) -> i64 {
        if self.is_odd { -(self.conductor as i64) } else { self.conductor as i64 }
    }

    /// The value of a real character.
    pub(crate) fn sign_at(&self, a: u64) -> i8 {
        self.discriminant().kronecker(&(a as i64))
    }

    /// Visits each unit a below half the conductor, with its e.
    pub(crate) fn for_each_value(&self, visit: &mut dyn FnMut(u64, u64)) {
        if self.order > 2 {
            return self.descend(&self.digits, 1, 0, visit);
        }
        let signs = (1..self.conductor.div_ceil(2)).map(|a| (a, self.sign_at(a)));
        signs.filter(|&(_, sign)| sign != 0).for_each(|(a, sign)| visit(a, u64::from(sign < 0)));
    }

    fn descend(&self, digits: &[Digit], mut a: u64, mut e: u64, visit: &mut dyn FnMut(u64, u64)) {
        let Some((digit, others)) = digits.split_first() else {
            return if 2 * a < self.conductor {
                visit(a, e)
            };
        };
        for _ in 0..digit.count {
            self.descend(others, a, e, visit);
            a = mul(a, digit.generator, self.conductor);
            e = add(e, digit.exponent, self.order);
        }
    }
}
