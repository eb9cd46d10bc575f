//! The characters, twists and primes that a p-adic table is asked for.

use std::collections::BTreeSet;

use super::subject::{Name, Subject};
use crate::field::{Modulus, RayClassGroup};
use crate::input::{CharacterText, Ranges};
use crate::lseries::lvalues::Selection;
use crate::padic::{parity, twist_count};
use crate::runtime::error::Result;
use crate::runtime::progress::Share;
use crate::tables::cell::Cell;
use crate::tables::moduli::Moduli;

pub(crate) struct Characters {
    /// As it prints.
    pub(crate) sqrt: Option<String>,
    /// If there are none, the character is that of `sqrt`, or of a CM field, or trivial.
    pub(crate) conductors: Moduli,
    pub(crate) orders: Ranges,
    pub(crate) chosen: Vec<CharacterText>,
    /// If there are none, it is the least one of the right parity.
    pub(crate) twists: Ranges,
    pub(crate) primes: Vec<u64>,
}

impl Characters {
    /// The targets of a field. Each has a task for every p.
    pub(super) fn target_count(&self) -> u64 {
        self.conductors.count().max(1)
    }

    /// Those of a parity modulo φ(q), in order.
    pub(super) fn twists(&self, p: u64, is_odd: bool) -> Vec<u64> {
        let count = twist_count(p) as i64;
        if self.twists.count() == 0 {
            return vec![u64::from(is_odd)];
        }
        let residues = |&(first, last): &(i64, i64)| {
            (first..=last).take(count as usize).map(|j| j.rem_euclid(count) as u64)
        };
        let all = self.twists.intervals().iter().flat_map(residues);
        all.filter(|j| (j % 2 == 1) == is_odd).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Those of a target that are totally odd or totally even, each with whether it is odd.
    pub(super) fn of_target(
        &self,
        subject: &Subject,
        target: u64,
        progress: &Share,
    ) -> Result<Vec<(Name, bool)>> {
        if self.conductors.count() == 0 {
            return Ok(Vec::from_iter(subject.is_odd().map(|is_odd| (subject.name(), is_odd))));
        }
        let conductors = self.conductors.sorted_at(subject.base.order, target)?;
        let found: Result<Vec<_>> =
            conductors.into_iter().map(|conductor| self.of_conductor(subject, conductor, progress)).collect();
        Ok(found?.concat())
    }

    fn of_conductor(
        &self,
        subject: &Subject,
        conductor: Modulus,
        progress: &Share,
    ) -> Result<Vec<(Name, bool)>> {
        let field = subject.base.field(progress)?;
        let group = RayClassGroup::new(&field, conductor)?;
        // Among several conductors, a typed character need only belong to one.
        let typed =
            self.chosen.iter().map(|text| text.character(&group).map_err(|error| error.at("--character")));
        let characters: Vec<_> =
            typed.filter(|found| self.conductors.is_single() || found.is_ok()).collect::<Result<_>>()?;
        if characters.is_empty() && !self.chosen.is_empty() {
            return Ok(Vec::new());
        }
        let selection = Selection {
            orders: self.orders.intervals().to_vec(),
            one_of_each_orbit: characters.is_empty(),
            characters,
        };
        let mut found = Vec::new();
        for row in selection.zeros(&group)?.into_iter().filter(|row| *row.conductor == group.modulus.text) {
            let angles: Vec<String> = row.character.angles().map(|angle| angle.to_string()).collect();
            let angles = if row.character.order == 1 {
                Cell::Empty
            } else {
                Cell::text(format!("[{}]", angles.join(",")))
            };
            let name = [Cell::Empty, Cell::text(&row.conductor), angles, Cell::integer(row.character.order)];
            found.extend(parity(field.degree(), row.ramified_places).map(|is_odd| (name, is_odd)));
        }
        Ok(found)
    }
}
