//! The primes outside a conductor, with their classes in a quotient of its ray class group.

use std::sync::Arc;

use super::ideals::Primes;
use crate::arith::abelian::{AbelianGroup, Projection};
use crate::field::{Prime, PrincipalMultiple, RayClassGroup};
use crate::runtime::error::Result;
use crate::runtime::memo::Memo;

/// The generators are kept for the p below this, which takes up to about 30 MB.
const KEPT: u64 = 1 << 20;

/// The degrees and multiples of the primes over one p.
type Local = Arc<[(usize, PrincipalMultiple)]>;

/// By p and the largest degree.
type Locals = Memo<(u64, usize), Local>;

/// What the moduli of a field share, by the ids of a list of representatives.
#[derive(Default)]
pub(super) struct Generators(Memo<Vec<usize>, Arc<Locals>>);

pub(super) struct RayPrimes<'a> {
    group: &'a RayClassGroup<'a>,
    quotient: &'a Projection,
    known: Arc<Locals>,
}

impl<'a> RayPrimes<'a> {
    pub(super) fn new(
        group: &'a RayClassGroup<'a>,
        quotient: &'a Projection,
        generators: &Generators,
    ) -> Self {
        let ids = group
            .representatives
            .iter()
            .filter_map(|(prime, _)| prime.as_ref().map(|prime| prime.id))
            .collect();
        Self { group, quotient, known: generators.0.get(ids, Arc::default) }
    }

    fn multiples(&self, p: u64, largest: usize, is_wanted: impl Fn(&Prime) -> bool) -> Result<Local> {
        let primes = self.group.field.order.primes_up_to_degree(p, largest);
        let multiple = |prime: &Prime| Ok((prime.degree, self.group.principal_multiple(&prime.ideal)?));
        primes.iter().filter(|prime| is_wanted(prime)).map(multiple).collect()
    }
}

impl Primes for RayPrimes<'_> {
    fn group(&self) -> &AbelianGroup {
        &self.quotient.group
    }

    fn over(&self, p: u64, largest: usize) -> Result<Vec<(usize, u32)>> {
        let modulus = &self.group.modulus;
        let largest = largest.min(self.group.field.degree());
        let local = if p >= KEPT || modulus.least.is_multiple_of(p) {
            self.multiples(p, largest, |prime| modulus.exponent(prime) == 0)?
        } else {
            self.known.try_get((p, largest), || self.multiples(p, largest, |_| true))?
        };
        let class = |multiple| {
            Ok(self.group().index(&self.quotient.apply(&self.group.class_of_multiple(multiple)?)) as u32)
        };
        local.iter().map(|(degree, multiple)| class(multiple).map(|class| (*degree, class))).collect()
    }

    fn is_slow(&self) -> bool {
        true
    }
}
