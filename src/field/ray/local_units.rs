//! The group (O_K/P^e)^×, with discrete logarithms.
//!
//! Its generators follow the filtration by the 1 + P^j. Level j ≥ 1 has those of
//! (1 + P^j)/(1 + P^(j+1)) ≅ P^j/P^(j+1), of relative order p. Level 0 has a primitive root of the
//! residue field. They are listed deepest first, which makes their relations lower triangular.

use std::sync::Arc;

use super::residue::{Coordinates, Residue, ResidueRing, small_basis, subtract_row};
use crate::arith::abelian::Word;
use crate::arith::discrete_log::LogTable;
use crate::arith::factor::factor;
use crate::arith::modular::{self, add, mul, sub};
use crate::arith::random::Random;
use crate::arith::{Int, MAX_DEGREE};
use crate::field::order::{Ideal, Order, Prime};
use crate::runtime::memo::Memo;

pub(crate) struct LocalGenerator {
    pub(crate) level: usize,
    pub(crate) coordinates: Coordinates,
    inverse: Residue,
}

pub(crate) struct LocalUnits {
    ring: ResidueRing,
    residue_field: ResidueField,
    p: u64,
    /// The Hermite bases of P, P², ..., P^e.
    powers: Vec<Vec<Coordinates>>,
    pub(crate) generators: Vec<LocalGenerator>,
    /// Row i ends with the relative order of generator i. The others are modulo `exponent`.
    pub(crate) relations: Vec<Word>,
    /// A multiple of every order.
    pub(crate) exponent: u64,
    logs: Memo<usize, Arc<[u64]>>,
}

impl LocalUnits {
    /// Norm(P)^e must be below 2^62.
    pub(crate) fn new(order: &Order, prime: &Prime, e: usize) -> Self {
        let mut ideals: Vec<Ideal> = vec![prime.ideal.clone()];
        (1..e).for_each(|j| ideals.push(ideals[j - 1].times(order, &prime.ideal)));
        let ring = ResidueRing::new(order, &ideals[e - 1]);
        let powers: Vec<Vec<Coordinates>> = ideals.iter().map(small_basis).collect();
        let residue_field = ResidueField::new(order, prime);
        // (1 + P^j)^p lies in 1 + P^(j+1).
        let exponent = residue_field.order * prime.p.pow(e as u32 - 1);
        let generator = |level: usize, coordinates: Coordinates| {
            let inverse =
                if e == 1 { ring.one() } else { ring.power(&ring.canonical(coordinates), exponent - 1) };
            LocalGenerator { level, coordinates, inverse }
        };
        let mut generators = Vec::new();
        for level in (1..e).rev() {
            for i in (0..order.degree()).filter(|&i| powers[level - 1][i][i] < powers[level][i][i]) {
                let mut coordinates = powers[level - 1][i];
                coordinates[0] = (coordinates[0] + 1) % ring.modulus();
                generators.push(generator(level, coordinates));
            }
        }
        generators.push(generator(0, residue_field.ring.lift(&residue_field.primitive_root)));
        let mut units = Self {
            ring,
            residue_field,
            p: prime.p,
            powers,
            generators,
            relations: Vec::new(),
            exponent,
            logs: Memo::default(),
        };
        units.relations = (0..units.generators.len()).map(|i| units.relation(i)).collect();
        units
    }

    fn relation(&self, i: usize) -> Word {
        let generator = &self.generators[i];
        let order = if generator.level == 0 { self.residue_field.order } else { self.p };
        let mut row = vec![0; self.generators.len()];
        if i > 0 {
            self.principal_unit_log(
                self.ring.power(&self.ring.canonical(generator.coordinates), order),
                &mut row,
            );
        }
        row[..i].iter().map(|&x| sub(0, x, self.exponent)).chain([order]).collect()
    }

    /// The exponents of the generators in an element prime to P.
    pub(crate) fn log(&self, integer: &AlgebraicInteger) -> Option<Arc<[u64]>> {
        let compute = || {
            let mut word = vec![0; self.generators.len()];
            let last = word.len() - 1;
            word[last] =
                self.residue_field.log(&self.residue_field.ring.reduce(&integer.element)).ok_or(())?;
            if last > 0 {
                let correction = self.ring.power(&self.generators[last].inverse, word[last]);
                self.principal_unit_log(
                    self.ring.multiply(&self.ring.reduce(&integer.element), &correction),
                    &mut word,
                );
            }
            Ok::<_, ()>(word.into())
        };
        integer.id.map_or_else(compute, |id| self.logs.try_get(id, compute)).ok()
    }

    /// Peels an element of 1 + P, one level after the other.
    fn principal_unit_log(&self, mut x: Residue, word: &mut [u64]) {
        let modulus = self.ring.modulus();
        let mut position = word.len() - 1;
        for pair in self.powers.windows(2) {
            let mut y = self.ring.lift(&x);
            y[0] = sub(y[0], 1, modulus);
            for (i, (row, deeper)) in pair[0].iter().zip(&pair[1]).enumerate().rev() {
                if row[i] < deeper[i] {
                    position -= 1;
                    word[position] = y[i] / row[i] % self.p;
                    subtract_row(&mut y, word[position], row, modulus);
                    x = self
                        .ring
                        .multiply(&x, &self.ring.power(&self.generators[position].inverse, word[position]));
                }
                let quotient = y[i] / deeper[i];
                subtract_row(&mut y, quotient, deeper, modulus);
            }
        }
    }
}

/// The cyclic group of O_K/P, with logarithms by Pohlig and Hellman.
struct ResidueField {
    ring: ResidueRing,
    order: u64,
    primitive_root: Residue,
    /// For each prime power m of the order: order/m, the idempotent of Z/order at m, and a table.
    parts: Vec<(u64, u64, LogTable<Residue>)>,
}

impl ResidueField {
    fn new(field_order: &Order, prime: &Prime) -> Self {
        let ring = ResidueRing::new(field_order, &prime.ideal);
        let order = prime.p.pow(prime.degree as u32) - 1;
        let factors = factor(order);
        let is_primitive = |g: &Residue| {
            *g != [0; MAX_DEGREE] && factors.iter().all(|(l, _)| ring.power(g, order / l) != ring.one())
        };
        let mut random = Random::new(0);
        let mut primitive_root = [0; MAX_DEGREE];
        while !is_primitive(&primitive_root) {
            primitive_root[..prime.degree].fill_with(|| random.below(prime.p) as u32);
        }
        let part = |&(l, e): &(u64, usize)| {
            let m = l.pow(e as u32);
            let rest = order / l.pow(e as u32);
            let table =
                LogTable::new(ring.power(&primitive_root, rest), m, ring.one(), |a, b| ring.multiply(a, b));
            (rest, rest * modular::inverse(rest, m).expect("coprime parts"), table)
        };
        let parts = factors.iter().map(part).collect();
        Self { ring, order, primitive_root, parts }
    }

    fn log(&self, x: &Residue) -> Option<u64> {
        let start = (*x != [0; MAX_DEGREE]).then_some(0)?;
        self.parts.iter().try_fold(start, |sum, (rest, idempotent, table)| {
            let part = table.log(self.ring.power(x, *rest), |a, b| self.ring.multiply(a, b))?;
            Some(add(sum, mul(part, *idempotent, self.order), self.order))
        })
    }
}

/// A nonzero algebraic integer whose logarithms modulo prime powers are remembered.
pub(crate) struct AlgebraicInteger {
    /// The key under which they are, if they are.
    pub(crate) id: Option<usize>,
    pub(crate) element: Vec<Int>,
    /// Bit i is set when τ_i is negative.
    pub(crate) negative: u16,
}
