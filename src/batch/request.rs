//! What a build is asked for, and its sequence of jobs for one field.

use crate::engine::{Budget, Choice, Engines, Scope};
use crate::field::{Modulus, Order};
use crate::input::{IdealText, Ranges};
use crate::runtime::error::{Error, Result, reject};

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts =
            text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match parts.filter(|(index, count)| (1..=*count).contains(index)) {
            Some((index, count)) => Ok(Self { index, count }),
            None => reject!("write I/COUNT with I from 1 to COUNT, such as 2/8"),
        }
    }
}

pub(crate) struct Request {
    /// Positive, like the norms.
    pub(crate) rational: Ranges,
    pub(crate) ideals: Vec<IdealText>,
    pub(crate) norms: Ranges,
    /// The k of each s = −k.
    pub(crate) ks: Vec<usize>,
    pub(crate) scope: Scope,
    pub(crate) engine: Choice,
    /// Whether a second engine must confirm each job.
    pub(crate) double_check: bool,
    pub(crate) shard: Shard,
    pub(crate) budget: Budget,
    /// Over all shards.
    pub(crate) most_jobs: u64,
}

/// One modulus, or all those of one norm.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Rational(u64),
    /// A position in `Request::ideals`.
    Ideal(usize),
    Norm(u64),
}

impl Request {
    /// The engines of one field that give the second opinions, if those are wanted.
    pub(super) fn checkers(&self) -> Option<Engines> {
        self.double_check.then(|| Engines::new(Choice::Auto, self.budget))
    }

    pub(crate) fn target_count(&self) -> u64 {
        self.rational.count().saturating_add(self.ideals.len() as u64).saturating_add(self.norms.count())
    }

    /// A field's tasks are numbered by k and then by target.
    pub(crate) fn task_count(&self) -> u64 {
        self.target_count().saturating_mul(self.ks.len() as u64)
    }

    pub(crate) fn task(&self, number: u64) -> (usize, Target) {
        let k = self.ks[(number / self.target_count()) as usize];
        let place = number % self.target_count();
        let target = match place.checked_sub(self.rational.count()) {
            None => Target::Rational(self.rational.nth(place) as u64),
            Some(place) if place < self.ideals.len() as u64 => Target::Ideal(place as usize),
            Some(place) => Target::Norm(self.norms.nth(place - self.ideals.len() as u64) as u64),
        };
        (k, target)
    }

    pub(crate) fn ideal_moduli(&self, order: &Order) -> Result<Vec<Modulus>> {
        self.ideals.iter().map(|ideal| ideal.modulus(order)).collect()
    }

    /// The moduli of a target that no earlier target has. `ideals` is what `ideal_moduli` gave.
    pub(crate) fn moduli(&self, order: &Order, ideals: &[Modulus], target: Target) -> Result<Vec<Modulus>> {
        let (mut moduli, earlier) = match target {
            Target::Rational(n) => return Ok(vec![Modulus::rational(order, n)?]),
            Target::Ideal(position) => (vec![ideals[position].clone()], &ideals[..position]),
            Target::Norm(norm) => (Modulus::of_norm(order, norm)?, ideals),
        };
        moduli.retain(|f| {
            !(f.is_rational && self.rational.contains(f.least as i64))
                && earlier.iter().all(|g| g.text != f.text)
        });
        Ok(moduli)
    }
}
