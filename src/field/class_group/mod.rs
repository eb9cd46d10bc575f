//! The class group and the units, proved without GRH.
//!
//! The primes below Minkowski's bound generate the class group. Placing each in the infrastructure gives a
//! presentation, with generators Q_i and principal relations (β_i), of a group that maps onto it. An
//! element of order p in the kernel would make a product of the β_i and units a p-th power, and so
//! would a missing unit. Saturation at the primes of the group's order, and at those up to the bound
//! on the index of the units, excludes both.

mod infrastructure;
mod presentation;
pub(crate) mod reduced;
mod saturation;
mod units;

use std::sync::Mutex;

use infrastructure::{Entrance, Infrastructure, Route};
use presentation::Presentation;
pub(crate) use units::Units;

use super::order::{Element, Ideal, Order, Prime};
use crate::arith::abelian::{AbelianGroup, Word};
use crate::arith::modular::primes_from;
use crate::arith::{Int, factorial};
use crate::runtime::error::{Error, Result, certify};
use crate::runtime::memo::lock;
use crate::runtime::progress::Share;

pub(crate) struct ClassGroup {
    pub(crate) group: AbelianGroup,
    /// The class of each tree of the infrastructure.
    classes: Vec<Word>,
    infrastructure: Mutex<Infrastructure>,
    /// The root of the first tree is this times O_K.
    principal_root: Element,
}

impl ClassGroup {
    pub(crate) fn with_units(order: &Order, progress: &Share) -> Result<(Self, Units)> {
        let primes = minkowski_primes(order, progress);
        let proved = (0..8).find_map(|effort| Self::attempt(order, &primes, effort, progress));
        proved.ok_or_else(|| Error::Unproved("the units and the class group could not be saturated".into()))
    }

    fn attempt(order: &Order, primes: &[Prime], effort: u32, progress: &Share) -> Option<(Self, Units)> {
        let mut infrastructure = Infrastructure::new(order.degree(), effort);
        let mut cycles = Vec::new();
        let entry = infrastructure.place(order, order.trace_form.clone(), Some(&mut cycles), progress);
        let units = Units::of_cycles(order, &infrastructure, &cycles)?;
        let principal_root = order.inverse(&infrastructure.multiplier(order, &entry));
        let mut presentation = Presentation::new(infrastructure);
        for prime in primes {
            progress.advance(0.5 / primes.len() as f64);
            presentation.adjoin(order, prime, progress)?;
        }
        presentation.is_saturated(order, &units, &progress.rest()).then(|| {
            let (group, classes) = presentation.group();
            (
                Self {
                    group,
                    classes,
                    infrastructure: Mutex::new(presentation.infrastructure),
                    principal_root,
                },
                units,
            )
        })
    }

    pub(crate) fn order(&self) -> usize {
        self.classes.len()
    }

    /// About its memory, which is most of a field's.
    pub(crate) fn bytes(&self) -> usize {
        lock(&self.infrastructure).bytes()
    }

    fn route(&self, order: &Order, ideal: &Ideal) -> Result<Route> {
        let entrance = Entrance::new(order, ideal.basis().times(&order.trace_form));
        let route = lock(&self.infrastructure).find(order, &entrance);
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
        let descent = lock(&self.infrastructure).descent(route.end);
        let generator = order.times(&route.multiplier(order, descent), &self.principal_root);
        let lies_inside = generator.is_integral() && ideal.coordinates(&generator.numerator).is_some();
        certify!(
            lies_inside && order.norm(&generator.numerator).abs() == ideal.norm(),
            "an ideal has no generator"
        );
        Ok(generator.numerator)
    }
}

/// n!/n^n·√D, rounded down. Every class has an ideal of at most this norm.
pub(super) fn minkowski_bound(order: &Order) -> u64 {
    let n = order.degree();
    let square = factorial(n).pow(2) * &order.discriminant / Int::from(n).pow(2 * n);
    square.to_u64().unwrap_or(u64::MAX).isqrt()
}

/// Enough of the primes within Minkowski's bound to generate the classes of all of them.
fn minkowski_primes(order: &Order, progress: &Share) -> Vec<Prime> {
    let n = order.degree();
    let bound = minkowski_bound(order);
    let over = |p: u64| {
        progress.stop_if_cancelled();
        let mut primes = order.primes_up_to_degree(p, bound.ilog(p) as usize);
        let is_all = primes.iter().map(|prime| prime.degree * prime.ramification).sum::<usize>() == n;
        // The product of all primes over p is principal.
        primes.pop_if(|last| is_all && last.ramification == 1);
        primes
    };
    primes_from(2).take_while(|&p| p <= bound).flat_map(over).collect()
}
