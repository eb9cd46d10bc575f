//! The group (O_K/f)^×, as the product of its local groups.

use std::ops::Range;
use std::sync::Arc;

use super::local_units::LocalUnits;
use super::residue::{Coordinates, ResidueRing};
use super::{AlgebraicInteger, Field, Modulus};
use crate::arith::Int;
use crate::arith::abelian::{Subgroup, Word};
use crate::arith::modular::{add, sub};
use crate::field::order::{Ideal, Order};
use crate::runtime::error::{Error, Result};

pub(crate) struct ResidueUnits {
    /// For each prime power of f, its group and the positions of its generators in a word.
    locals: Vec<(Arc<LocalUnits>, Range<usize>)>,
    /// A multiple of every order. It is below Norm(f), or 1.
    pub(crate) exponent: u64,
}

impl ResidueUnits {
    pub(crate) fn new(field: &Field, modulus: &Modulus) -> Self {
        Self::of_locals(modulus.factors.iter().map(|(prime, e)| field.local_units(prime, *e)))
    }

    fn of_locals(locals: impl Iterator<Item = Arc<LocalUnits>>) -> Self {
        let mut units = Self { locals: Vec::new(), exponent: 1 };
        for local in locals {
            let positions = units.rank()..units.rank() + local.generators.len();
            units.exponent = num_integer::lcm(units.exponent, local.exponent);
            units.locals.push((local, positions));
        }
        units
    }

    /// The group of those prime powers of f whose bits are set, with the same generators.
    pub(crate) fn part(&self, chosen: u64) -> Self {
        let locals = self.locals.iter().enumerate().filter(|(factor, _)| chosen >> factor & 1 == 1);
        Self::of_locals(locals.map(|(_, (local, _))| local.clone()))
    }

    /// The positions of that part's generators.
    pub(crate) fn positions(&self, chosen: u64) -> impl Iterator<Item = usize> {
        let locals = self.locals.iter().enumerate().filter(move |(factor, _)| chosen >> factor & 1 == 1);
        locals.flat_map(|(_, (_, positions))| positions.clone())
    }

    /// The number of generators.
    pub(crate) fn rank(&self) -> usize {
        self.locals.last().map_or(0, |(_, positions)| positions.end)
    }

    /// The lower triangular relations among the generators.
    pub(crate) fn relations(&self) -> Vec<Word> {
        let shift =
            |start: usize, row: &Word| std::iter::repeat_n(0, start).chain(row.iter().copied()).collect();
        self.locals
            .iter()
            .flat_map(|(local, at)| local.relations.iter().map(move |row| shift(at.start, row)))
            .collect()
    }

    pub(crate) fn trivial_subgroup(&self) -> Subgroup {
        Subgroup::triangular(self.exponent, self.relations())
    }

    /// For each generator: which prime power of f it belongs to, and the j for which it lies in 1 + P^j.
    pub(crate) fn levels(&self) -> impl Iterator<Item = (usize, usize)> {
        let locals = self.locals.iter().enumerate();
        locals.flat_map(|(factor, (local, _))| {
            local.generators.iter().map(move |generator| (factor, generator.level))
        })
    }

    pub(crate) fn log(&self, integer: &AlgebraicInteger) -> Result<Word> {
        let mut word = Vec::with_capacity(self.rank());
        for (local, _) in &self.locals {
            let log = local
                .log(integer)
                .ok_or_else(|| Error::Unproved("an element is not prime to the modulus".into()))?;
            word.extend_from_slice(&log);
        }
        Ok(word)
    }

    pub(crate) fn log_of_integer(&self, integer: u64) -> Result<Word> {
        self.log(&AlgebraicInteger { id: None, element: vec![Int::from(integer)], negative: 0 })
    }

    /// An algebraic integer with this logarithm.
    pub(crate) fn element(&self, order: &Order, modulus: &Modulus, log: &[u64]) -> Vec<Int> {
        let ring = ResidueRing::new(order, &Ideal::rational(order, &modulus.least.into()));
        let power =
            |(position, &e)| ring.power(&ring.canonical(self.lift(order, modulus, &ring, position)), e);
        let product = log.iter().enumerate().map(power).fold(ring.one(), |a, b| ring.multiply(&a, &b));
        ring.lift(&product)[..order.degree()].iter().map(|&x| x.into()).collect()
    }

    /// A generator as an element modulo N: itself at its own prime power, and 1 at the others.
    /// `ring` is O_K/N.
    pub(crate) fn lift(
        &self,
        order: &Order,
        modulus: &Modulus,
        ring: &ResidueRing,
        position: usize,
    ) -> Coordinates {
        let own = self.locals.partition_point(|(_, positions)| positions.end <= position);
        let (local, positions) = &self.locals[own];
        let prime = &modulus.factors[own].0;
        let n = modulus.least;
        // An element of every other prime of f, and not of this one, has the idempotent as a high power.
        let mut idempotent = ring.one();
        for (other, _) in modulus.factors.iter().filter(|(other, _)| other.ideal != prime.ideal) {
            let vanishing =
                if other.p == prime.p { &other.generator } else { &order.integer(other.p.into()) };
            idempotent = ring.multiply(&idempotent, &ring.reduce(vanishing));
        }
        idempotent = ring.power(&idempotent, local.exponent);
        let deepest = modulus.factors.iter().map(|(_, e)| *e as u64).max().unwrap_or(1);
        idempotent = ring.power(&idempotent, deepest);
        let mut offset = local.generators[position - positions.start].coordinates;
        offset[0] = sub(offset[0], 1, n);
        let mut lifted = ring.lift(&ring.multiply(&idempotent, &ring.canonical(offset)));
        lifted[0] = add(lifted[0], 1, n);
        lifted
    }
}
