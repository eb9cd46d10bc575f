//! The class group and the units, proved without GRH.
//!
//! The primes below Minkowski's bound generate the class group. Placing each in the chart gives a
//! presentation, with generators Q_i and principal relations (β_i), of a group that maps onto it. An
//! element of order p in the kernel would make a product of the β_i and units a p-th power, and so
//! would a missing unit. Saturation at the primes of the group's order, and at those up to the bound
//! on the index of the units, excludes both.

use std::sync::Mutex;

use super::chart::{Chart, Route};
use super::saturation::{Fraction, are_independent};
use super::{Element, Ideal, Order, Prime, Units};
use crate::arith::abelian::{AbelianGroup, Projection, Word, mixed_radix};
use crate::arith::factor::factor;
use crate::arith::hermite::hermite_form;
use crate::arith::modular::{Span, primes_from, residue};
use crate::arith::{Int, Matrix, factorial};
use crate::error::{Error, Result, certify};
use crate::memo::lock;

pub(crate) struct ClassGroup {
    pub(crate) group: AbelianGroup,
    /// The class of each tree of the chart.
    classes: Vec<Word>,
    chart: Mutex<Chart>,
    /// The root of the first tree is this times O_K.
    principal_root: Element,
}

impl ClassGroup {
    pub(crate) fn with_units(order: &Order) -> Result<(Self, Units)> {
        let primes = minkowski_primes(order);
        let proved = (0..8).find_map(|effort| Self::attempt(order, &primes, effort));
        proved.ok_or_else(|| Error::Unproved("the units and the class group could not be saturated".into()))
    }

    fn attempt(order: &Order, primes: &[Prime], effort: u32) -> Option<(Self, Units)> {
        let (mut chart, mut cycles) = (Chart::new(order.degree(), effort), Vec::new());
        let entry = chart.place(order, order.trace_form.clone(), Some(&mut cycles));
        let units = Units::of_cycles(order, &chart, &cycles)?;
        let principal_root = order.inverse(&chart.multiplier(order, &entry));
        let mut presentation =
            Presentation { chart, radices: Vec::new(), relations: Vec::new(), growth: vec![None] };
        for prime in primes {
            presentation.adjoin(order, prime)?;
        }
        presentation.is_saturated(order, &units).then(|| {
            let size = presentation.growth.len();
            let relations = presentation
                .relation_rows()
                .map(|row| row.iter().map(|&e| residue(e, size as u64)).collect());
            let map = Projection::new(presentation.radices.len(), relations.collect(), size as u64);
            let classes = (0..size).map(|tree| map.apply(&presentation.digits(tree))).collect();
            (Self { group: map.group, classes, chart: Mutex::new(presentation.chart), principal_root }, units)
        })
    }

    pub(crate) fn order(&self) -> usize {
        self.classes.len()
    }

    fn route(&self, order: &Order, ideal: &Ideal) -> Result<Route> {
        let route = lock(&self.chart).find(order, ideal.basis().times(&order.trace_form));
        route.ok_or_else(|| Error::Unproved("the class of an ideal was not found".into()))
    }

    pub(crate) fn class_of(&self, order: &Order, ideal: &Ideal) -> Result<Word> {
        let tree = if self.order() == 1 || ideal.is_whole() { 0 } else { self.route(order, ideal)?.tree };
        Ok(self.classes[tree].clone())
    }

    /// A generator of a principal ideal, checked against it.
    pub(crate) fn generator(&self, order: &Order, ideal: &Ideal) -> Result<Vec<Int>> {
        if ideal.is_whole() {
            return Ok(order.integer(Int::ONE));
        }
        let route = self.route(order, ideal)?;
        let generator = order.times(&lock(&self.chart).multiplier(order, &route), &self.principal_root);
        let lies_inside = generator.is_integral() && ideal.coordinates(&generator.numerator).is_some();
        certify!(
            lies_inside && order.norm(&generator.numerator).abs() == ideal.norm(),
            "an ideal has no generator"
        );
        Ok(generator.numerator)
    }
}

/// Enough of the primes of norm at most n!/n^n·√D to generate the classes of all of them.
fn minkowski_primes(order: &Order) -> Vec<Prime> {
    let n = order.degree();
    let square = factorial(n).pow(2) * &order.discriminant / Int::from(n).pow(2 * n);
    let bound = square.to_u64().unwrap_or(u64::MAX).isqrt();
    let over = |p: u64| {
        let mut primes = order.primes_up_to_degree(p, bound.ilog(p) as usize);
        let is_all = primes.iter().map(|prime| prime.degree * prime.ramification).sum::<usize>() == n;
        // The product of all primes over p is principal.
        primes.pop_if(|last| is_all && last.ramification == 1);
        primes
    };
    primes_from(2).take_while(|&p| p <= bound).flat_map(over).collect()
}

/// Q·root(source) = multiplier·root(target), for the generator Q in question.
struct Move {
    source: usize,
    target: usize,
    multiplier: Element,
}

/// The trees of the chart as the words Π Q_i^e_i with 0 ≤ e_i < radices_i, numbered in mixed radix.
struct Presentation {
    chart: Chart,
    radices: Vec<usize>,
    /// For each generator, the move that leads from its last power back among the earlier trees.
    relations: Vec<Move>,
    /// For each tree but the first, the move that made it.
    growth: Vec<Option<Move>>,
}

impl Presentation {
    /// Makes a prime a generator unless its class is known. Fails if the trees contradict the group law.
    fn adjoin(&mut self, order: &Order, prime: &Prime) -> Option<()> {
        let size = self.growth.len();
        if self.chart.place(order, prime.ideal.basis().times(&order.trace_form), None).tree < size {
            return Some(());
        }
        let times_generator = order.multiplication(&prime.generator);
        for source in 0.. {
            let root = self.chart.root(source);
            let mut rows: Matrix = root.times_transpose(&times_generator);
            root.clone().map(|x| x * Int::from(prime.p)).rows().for_each(|row| rows.push_row(row));
            let route = self.chart.place(order, hermite_form(rows), None);
            let step = Move { source, target: route.tree, multiplier: self.chart.multiplier(order, &route) };
            if step.target == source + size {
                self.growth.push(Some(step));
            } else if step.target < size && source % size == 0 && self.chart.trees() == source + size {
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

    fn is_saturated(&self, order: &Order, units: &Units) -> bool {
        let (size, bound) = (self.growth.len() as u64, units.index_bound(order));
        let minus_one = order.one().negative();
        let larger = factor(size).into_iter().map(|(p, _)| p).filter(|&p| p > bound);
        primes_from(2).take_while(|&p| p <= bound).chain(larger).all(|p| {
            let relations = if size % p == 0 { &self.relations[..] } else { &[] };
            let principal = relations.iter().map(|step| Fraction {
                above: [self.ancestry(step.source), vec![&step.multiplier]].concat(),
                below: self.ancestry(step.target),
            });
            let units = units.elements.iter().chain((p == 2).then_some(&minus_one));
            let elements: Vec<Fraction> = principal
                .chain(units.map(|unit| Fraction { above: vec![unit], below: Vec::new() }))
                .collect();
            let mut valuations = Span::new(p);
            for generator in 0..relations.len() {
                let column = self.relation_rows().map(|row| residue(row[generator], p));
                valuations.insert(column.chain(std::iter::repeat(0)).take(elements.len()).collect());
            }
            are_independent(order, p, &elements, valuations)
        })
    }
}
