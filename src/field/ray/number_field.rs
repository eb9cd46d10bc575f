//! A field with its proved invariants, and what its moduli share.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::AlgebraicInteger;
use super::candidates::{Candidate, Candidates};
use super::local_units::LocalUnits;
use crate::arith::Int;
use crate::arith::modular::Span;
use crate::field::class_group::{ClassGroup, Units};
use crate::field::order::{Element, Ideal, Order, Prime};
use crate::runtime::error::Result;
use crate::runtime::memo::{Memo, lock};
use crate::runtime::progress::Share;

/// An ideal that stands for a wide class: O_K, or a candidate prime.
pub(crate) type Representative = Option<Arc<Candidate>>;

pub(crate) struct Field {
    pub(crate) order: Order,
    pub(crate) units: Units,
    pub(crate) class_group: ClassGroup,
    /// −1, and then the fundamental units.
    pub(crate) all_units: Vec<AlgebraicInteger>,
    candidates: Mutex<Candidates>,
    generators: Memo<Vec<usize>, Arc<AlgebraicInteger>>,
    next_id: AtomicUsize,
    local_units: Memo<(Ideal, usize), Arc<LocalUnits>>,
}

impl Field {
    pub(crate) fn new(order: Order, progress: &Share) -> Result<Self> {
        let (class_group, units) = ClassGroup::with_units(&order, progress)?;
        Ok(Self::assemble(order, class_group, units))
    }

    pub(in crate::field) fn assemble(order: Order, class_group: ClassGroup, units: Units) -> Self {
        let minus_one = (order.integer(-Int::ONE), (1 << order.degree()) - 1);
        let fundamental = units
            .elements
            .iter()
            .zip(&units.positions)
            .map(|(unit, at)| (unit.numerator.clone(), at.negative));
        let numbered = std::iter::once(minus_one).chain(fundamental).enumerate();
        Self {
            all_units: numbered
                .map(|(id, (element, negative))| AlgebraicInteger { id: Some(id), element, negative })
                .collect(),
            next_id: AtomicUsize::new(order.degree()),
            order,
            units,
            class_group,
            candidates: Mutex::default(),
            generators: Memo::default(),
            local_units: Memo::default(),
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.order.degree()
    }

    pub(crate) fn class_number(&self) -> u64 {
        self.class_group.order() as u64
    }

    pub(crate) fn narrow_class_number(&self) -> u64 {
        let n = self.degree();
        let mut signs = Span::new(2);
        self.all_units
            .iter()
            .for_each(|unit| signs.insert((0..n).map(|i| u64::from(unit.negative >> i & 1)).collect()));
        self.class_number() << (n - signs.rank())
    }

    /// The candidates that lie over no divisor of `avoid`, in order and without end.
    pub(super) fn candidates(&self, avoid: u64) -> impl Iterator<Item = Result<Arc<Candidate>>> {
        let all = (0..).map(|id| lock(&self.candidates).get(&self.order, &self.class_group, id));
        all.filter(
            move |candidate| !matches!(candidate, Ok(candidate) if avoid.is_multiple_of(candidate.prime.p)),
        )
    }

    /// The first candidates prime to `avoid` that lie over different rational primes.
    pub(crate) fn first_primes(&self, avoid: u64, count: usize) -> Result<Vec<Representative>> {
        let mut seen = Vec::new();
        let is_new = |candidate: &Result<Arc<Candidate>>| {
            let Ok(candidate) = candidate else { return true };
            seen.push(candidate.prime.p);
            !seen[..seen.len() - 1].contains(&candidate.prime.p)
        };
        self.candidates(avoid).filter(is_new).take(count).map(|candidate| candidate.map(Some)).collect()
    }

    /// Any prime in the guise of a candidate, so that its generators and their logarithms are remembered.
    pub(crate) fn remember(&self, prime: Prime) -> Result<Arc<Candidate>> {
        let class = self.class_group.class_of(&self.order, &prime.ideal)?;
        // The ids of the true candidates count up from 0.
        Ok(Arc::new(Candidate {
            id: usize::MAX - self.next_id.fetch_add(1, Ordering::Relaxed),
            prime,
            class,
        }))
    }

    /// For each wide class, by index, its first representative that is prime to `avoid`.
    pub(crate) fn representatives(&self, avoid: u64) -> Result<Vec<Representative>> {
        let mut found = vec![None; self.class_group.order()];
        let mut missing = found.len() - 1;
        let mut candidates = self.candidates(avoid);
        while missing > 0
            && let Some(candidate) = candidates.next().transpose()?
        {
            let class = self.class_group.group.index(&candidate.class);
            if class != 0 && found[class].is_none() {
                found[class] = Some(candidate);
                missing -= 1;
            }
        }
        Ok(found)
    }

    pub(crate) fn ideal_of(&self, representative: &Representative) -> Ideal {
        representative
            .as_ref()
            .map_or_else(|| Ideal::whole(&self.order), |candidate| candidate.prime.ideal.clone())
    }

    /// A generator of the principal ideal extra·Π representatives, remembered when `extra` is O_K.
    pub(crate) fn generator(
        &self,
        extra: &Ideal,
        representatives: &[&Representative],
    ) -> Result<Arc<AlgebraicInteger>> {
        let primes = || representatives.iter().copied().flatten();
        let compute = |id: Option<usize>| {
            let product =
                primes().fold(extra.clone(), |product, next| product.times(&self.order, &next.prime.ideal));
            let generator = Element::integral(self.class_group.generator(&self.order, &product)?);
            Ok(Arc::new(AlgebraicInteger {
                id,
                negative: self.order.position(&generator).negative,
                element: generator.numerator,
            }))
        };
        if !extra.is_whole() {
            return compute(None);
        }
        let mut key: Vec<usize> = primes().map(|candidate| candidate.id).collect();
        key.sort_unstable();
        self.generators.try_get(key, || compute(Some(self.next_id.fetch_add(1, Ordering::Relaxed))))
    }

    pub(super) fn local_units(&self, prime: &Prime, exponent: usize) -> Arc<LocalUnits> {
        let compute = || Arc::new(LocalUnits::new(&self.order, prime, exponent));
        // Large primes divide few of a build's moduli, and keeping them all would let memory grow.
        if prime.p > 1000 {
            compute()
        } else {
            self.local_units.get((prime.ideal.clone(), exponent), compute)
        }
    }
}
