//! The class group by generators Q_i and principal relations (β_i), grown one prime at a time.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Units;
use super::infrastructure::Infrastructure;
use super::saturation::{Fraction, are_independent};
use crate::arith::abelian::{AbelianGroup, Projection, Word, mixed_radix};
use crate::arith::factor::factor;
use crate::arith::hermite::hermite_form;
use crate::arith::modular::{Span, primes_from, residue};
use crate::arith::{Int, Matrix};
use crate::field::order::{Element, Order, Prime};
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// Saturation at so many primes is worth sharing among threads.
const MANY_PRIMES: usize = 500;

/// Q·root(source) = multiplier·root(target), for the generator Q in question.
struct Move {
    source: usize,
    target: usize,
    multiplier: Element,
}

/// The trees of the infrastructure as the words Π Q_i^e_i with 0 ≤ e_i < radices_i, numbered in mixed radix.
pub(super) struct Presentation {
    pub(super) infrastructure: Infrastructure,
    radices: Vec<usize>,
    /// For each generator, the move that leads from its last power back among the earlier trees.
    relations: Vec<Move>,
    /// For each tree but the first, the move that made it.
    growth: Vec<Option<Move>>,
}

impl Presentation {
    /// The trivial group, on an infrastructure that has only the principal class.
    pub(super) fn new(infrastructure: Infrastructure) -> Self {
        Self { infrastructure, radices: Vec::new(), relations: Vec::new(), growth: vec![None] }
    }

    /// The abstract group, and the class of each tree in it.
    pub(super) fn group(&self) -> (AbelianGroup, Vec<Word>) {
        let size = self.growth.len();
        let modulo_size = |row: Vec<i64>| row.iter().map(|&e| residue(e, size as u64)).collect();
        let relations = self.relation_rows().map(modulo_size).collect();
        let map = Projection::new(self.radices.len(), relations, size as u64);
        let classes = (0..size).map(|tree| map.apply(&self.digits(tree))).collect();
        (map.group, classes)
    }

    /// Makes a prime a generator unless its class is known. Fails if the trees contradict the group law.
    pub(super) fn adjoin(&mut self, order: &Order, prime: &Prime, progress: &Share) -> Option<()> {
        let size = self.growth.len();
        if self.infrastructure.place(order, prime.ideal.basis().times(&order.trace_form), None, progress).tree
            < size
        {
            return Some(());
        }
        let times_generator = order.multiplication(&prime.generator);
        for source in 0.. {
            let root = self.infrastructure.root(source);
            let mut rows: Matrix = root.times_transpose(&times_generator);
            root.clone().map(|x| x * Int::from(prime.p)).rows().for_each(|row| rows.push_row(row));
            let route = self.infrastructure.place(order, hermite_form(rows), None, progress);
            let step = Move {
                source,
                target: route.tree,
                multiplier: self.infrastructure.multiplier(order, &route),
            };
            if step.target == source + size {
                self.growth.push(Some(step));
            } else if step.target < size && source % size == 0 && self.infrastructure.trees() == source + size
            {
                self.radices.push(source / size + 1);
                self.relations.push(step);
                return Some(());
            } else {
                break;
            }
        }
        None
    }

    fn digits(&self, tree: usize) -> Word {
        mixed_radix(tree as u64, self.radices.iter().map(|&radix| radix as u64)).collect()
    }

    /// The exponents of the generators in each (β_i).
    fn relation_rows(&self) -> impl Iterator<Item = Vec<i64>> {
        self.relations.iter().enumerate().map(|(i, relation)| {
            let mut row: Vec<i64> = self.digits(relation.target).iter().map(|&e| -(e as i64)).collect();
            row[i] += self.radices[i] as i64;
            row
        })
    }

    /// The multipliers whose product γ has (the word of a tree)·root(0) = γ·root(tree).
    fn ancestry(&self, tree: usize) -> Vec<&Element> {
        let moves =
            std::iter::successors(self.growth[tree].as_ref(), |step| self.growth[step.source].as_ref());
        moves.map(|step| &step.multiplier).collect()
    }

    /// Whether the units and the relations are saturated at every prime that could divide their index.
    pub(super) fn is_saturated(&self, order: &Order, units: &Units, progress: &Share) -> bool {
        let size = self.growth.len() as u64;
        let bound = units.index_bound(order);
        let larger = factor(size).into_iter().map(|(p, _)| p).filter(|&p| p > bound);
        let primes: Vec<u64> = primes_from(2).take_while(|&p| p <= bound).chain(larger).collect();
        let holds_at = |&p: &u64| {
            progress.advance(1.0 / primes.len() as f64);
            self.is_saturated_at(order, units, p)
        };
        if primes.len() < MANY_PRIMES {
            primes.iter().all(holds_at)
        } else {
            let has_failed = AtomicBool::new(false);
            parallel::for_each(primes.len(), &|i| {
                if !has_failed.load(Ordering::Relaxed) && !holds_at(&primes[i]) {
                    has_failed.store(true, Ordering::Relaxed);
                }
            });
            !has_failed.into_inner()
        }
    }

    fn is_saturated_at(&self, order: &Order, units: &Units, p: u64) -> bool {
        let relations = if (self.growth.len() as u64).is_multiple_of(p) { &self.relations[..] } else { &[] };
        let principal = relations.iter().map(|step| Fraction {
            above: [self.ancestry(step.source), vec![&step.multiplier]].concat(),
            below: self.ancestry(step.target),
        });
        let minus_one = order.one().negative();
        let units = units.elements.iter().chain((p == 2).then_some(&minus_one));
        let elements: Vec<Fraction> =
            principal.chain(units.map(|unit| Fraction { above: vec![unit], below: Vec::new() })).collect();
        let mut valuations = Span::new(p);
        for generator in 0..relations.len() {
            let column = self.relation_rows().map(|row| residue(row[generator], p));
            valuations.insert(column.chain(std::iter::repeat(0)).take(elements.len()).collect());
        }
        are_independent(order, p, &elements, valuations)
    }
}
