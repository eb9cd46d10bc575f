//! The moduli that a command names, as one sequence of targets for every field.

use super::cell::Cell;
use crate::field::{Modulus, Order};
use crate::input::{IdealText, Ranges, Typos, check_positive};
use crate::runtime::error::Result;

#[derive(Default)]
pub(crate) struct Moduli {
    /// Positive, like the norms.
    pub(crate) rational: Ranges,
    pub(crate) ideals: Vec<IdealText>,
    pub(crate) norms: Ranges,
    /// What was noticed of `ideals` in the fields so far.
    pub(crate) typos: Typos,
}

/// One modulus, or all those of one norm.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Rational(u64),
    /// A position in `Moduli::ideals`.
    Ideal(usize),
    Norm(u64),
}

impl Moduli {
    pub(crate) fn count(&self) -> u64 {
        self.rational.count().saturating_add(self.ideals.len() as u64).saturating_add(self.norms.count())
    }

    /// Whether just one is named, so that what does not fit it is an error.
    pub(super) fn is_single(&self) -> bool {
        self.count() == 1 && self.norms.count() == 0
    }

    pub(super) fn check(&self) -> Result<()> {
        check_positive("--N", &self.rational)?;
        check_positive("--norm", &self.norms)
    }

    pub(super) fn target(&self, place: u64) -> Target {
        match place.checked_sub(self.rational.count()) {
            None => Target::Rational(self.rational.nth(place) as u64),
            Some(place) if place < self.ideals.len() as u64 => Target::Ideal(place as usize),
            Some(place) => Target::Norm(self.norms.nth(place - self.ideals.len() as u64) as u64),
        }
    }

    pub(crate) fn typed(&self, order: &Order) -> Result<Vec<Modulus>> {
        self.ideals.iter().map(|ideal| ideal.modulus(order)).collect()
    }

    /// Those of the target at a place, in the order of their keys.
    pub(super) fn sorted_at(&self, order: &Order, place: u64) -> Result<Vec<Modulus>> {
        let mut moduli = self.of_target(order, &self.typed(order)?, self.target(place))?;
        moduli.sort_by_cached_key(|modulus| Cell::text(&modulus.text));
        Ok(moduli)
    }

    /// The moduli of a target that no earlier target has. `ideals` is what `typed` gave.
    pub(crate) fn of_target(
        &self,
        order: &Order,
        ideals: &[Modulus],
        target: Target,
    ) -> Result<Vec<Modulus>> {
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
