//! The primes of a field by their degrees, and by a quadratic character if there is one. That needs no units and no class group.

use fearless_simd::Level;

use super::ideals::{Ideals, Primes, SMALL_PRIMES};
use super::traces::{PRIME_LIMIT, traces};
use crate::arith::abelian::AbelianGroup;
use crate::arith::sieve::primes_in;
use crate::field::{Order, QuadraticCharacter};
use crate::runtime::error::Result;

pub(super) struct Splitting<'a> {
    order: &'a Order,
    /// Class 1 is then that of the inert primes.
    character: Option<&'a QuadraticCharacter>,
    level: Level,
    group: AbelianGroup,
    /// What `over` gives for the small primes, which are asked for several times.
    small: Vec<(u64, Vec<(usize, u32)>)>,
}

impl<'a> Splitting<'a> {
    pub(super) fn new(order: &'a Order, character: Option<&'a QuadraticCharacter>, level: Level) -> Self {
        let mut splitting = Self {
            order,
            character,
            level,
            group: AbelianGroup { invariants: character.iter().map(|_| 2).collect() },
            small: Vec::new(),
        };
        splitting.small =
            primes_in(2..SMALL_PRIMES + 1).iter().map(|&p| (p, splitting.split(p, order.degree()))).collect();
        splitting
    }

    fn split(&self, p: u64, largest: usize) -> Vec<(usize, u32)> {
        match self.character {
            Some(chi) => chi
                .over(self.order, p, largest)
                .into_iter()
                .map(|(degree, is_split)| (degree, (!is_split).into()))
                .collect(),
            None => self.order.residue_degrees(p, largest).into_iter().map(|degree| (degree, 0)).collect(),
        }
    }

    /// Whether the trace modulo p tells all about the primes of degree 1.
    fn is_plain(&self, p: u64) -> bool {
        p < PRIME_LIMIT
            && self.character.map_or_else(|| self.order.index.residue(p) != 0, |chi| chi.is_plain(p))
    }
}

impl Primes for Splitting<'_> {
    fn group(&self) -> &AbelianGroup {
        &self.group
    }

    fn over(&self, p: u64, largest: usize) -> Result<Vec<(usize, u32)>> {
        Ok(match self.small.binary_search_by_key(&p, |(own, _)| *own) {
            Ok(position) => {
                self.small[position].1.iter().copied().filter(|(degree, _)| *degree <= largest).collect()
            }
            Err(_) => self.split(p, largest),
        })
    }

    fn of_degree_one(&self, primes: &[u64]) -> Result<Vec<Ideals>> {
        let (plain, others): (Vec<u64>, Vec<u64>) = primes.iter().partition(|&&p| self.is_plain(p));
        let traces = traces(
            self.level,
            self.order.poly.coefficients(),
            self.character.map(|chi| &chi.twist[..]),
            &plain,
        );
        let of_trace = |(&norm, trace): (&u64, i64)| Ideals {
            norm,
            class: (trace < 0).into(),
            count: trace.unsigned_abs(),
        };
        let mut found: Vec<Ideals> =
            plain.iter().zip(traces).map(of_trace).filter(|ideals| ideals.count > 0).collect();
        for norm in others {
            found.extend(self.split(norm, 1).into_iter().map(|(_, class)| Ideals { norm, class, count: 1 }));
        }
        Ok(found)
    }

    fn is_slow(&self) -> bool {
        false
    }
}
