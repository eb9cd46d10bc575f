//! The ideals up to a norm X, with their classes, in memory of the order of √X.
//!
//! An ideal either has all its primes over p ≤ √X, or is one prime of a larger prime norm times an ideal of norm
//! below √X. The first kind is found by a search through products, and the second as the large primes stream by.

use std::ops::Range;

use rayon::prelude::*;

use crate::arith::abelian::{AbelianGroup, Word};
use crate::arith::sieve::primes_in;
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// The primes up to this always count as small.
pub(super) const SMALL_PRIMES: u64 = 64;

/// Below this X the work is too little to share.
const PARALLEL: u64 = 1 << 15;

/// The most numbers that are sieved at once.
const SEGMENT: u64 = 1 << 17;

/// Ideals of one norm and one class, which is an index into a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ideals {
    pub(super) norm: u64,
    pub(super) class: u32,
    /// At most d_10(norm), which is below 2^63 for a norm below 2^40.
    pub(super) count: u64,
}

impl Ideals {
    const WHOLE: Self = Self { norm: 1, class: 0, count: 1 };
}

/// The prime ideals that take part in a sum, with their classes.
pub(super) trait Primes: Sync {
    /// It has fewer than 2^32 elements.
    fn group(&self) -> &AbelianGroup;

    /// The residue degree and the class of each prime over p whose degree is at most `largest`.
    fn over(&self, p: u64, largest: usize) -> Result<Vec<(usize, u32)>>;

    /// The primes of degree 1 over some p > `SMALL_PRIMES`. Those that cancel in every character that is wanted may
    /// be left out.
    fn of_degree_one(&self, primes: &[u64]) -> Result<Vec<Ideals>> {
        let mut found = Vec::new();
        for &norm in primes {
            found.extend(self.over(norm, 1)?.into_iter().map(|(_, class)| Ideals { norm, class, count: 1 }));
        }
        Ok(found)
    }

    /// Whether finding the classes is so slow that even a short sum is worth sharing.
    fn is_slow(&self) -> bool;
}

/// The primes by their values under a real character of the group: class 0 for 1, and class 1 for −1.
pub(super) struct Signs<'a> {
    source: &'a dyn Primes,
    character: Word,
    group: AbelianGroup,
}

impl<'a> Signs<'a> {
    pub(super) fn new(source: &'a dyn Primes, index: usize) -> Self {
        Self { source, character: source.group().element(index), group: AbelianGroup { invariants: vec![2] } }
    }
}

impl Primes for Signs<'_> {
    fn group(&self) -> &AbelianGroup {
        &self.group
    }

    fn over(&self, p: u64, largest: usize) -> Result<Vec<(usize, u32)>> {
        let group = self.source.group();
        let sign =
            |class: u32| u32::from(group.pairing(&self.character, &group.element(class as usize)) != 0);
        Ok(self.source.over(p, largest)?.into_iter().map(|(degree, class)| (degree, sign(class))).collect())
    }

    fn is_slow(&self) -> bool {
        self.source.is_slow()
    }
}

/// What is made of the ideals. Each thread fills some, and they are joined.
pub(super) trait Tally: Send + Sized {
    fn add(&mut self, ideals: Ideals);
    fn join(self, other: Self) -> Self;
}

/// The intervals of at most `SEGMENT` numbers that make up a range: enough of them for every thread to have several.
pub(super) fn segments(range: Range<u64>) -> impl IndexedParallelIterator<Item = Range<u64>> {
    let length = range.end.saturating_sub(range.start);
    let step = (length / (8 * rayon::current_num_threads() as u64)).clamp(256, SEGMENT);
    let segment =
        move |i: usize| range.start + i as u64 * step..range.end.min(range.start + (i as u64 + 1) * step);
    (0..length.div_ceil(step) as usize).into_par_iter().panic_fuse().map(segment)
}

/// The ideals over the small primes.
struct Products<'a> {
    group: &'a AbelianGroup,
    /// For each p that has any, in order: p, and the ideals of its powers by norm.
    locals: Vec<(u64, Vec<Ideals>)>,
}

impl Products<'_> {
    #[inline]
    fn times(&self, a: Ideals, b: Ideals) -> Ideals {
        Ideals {
            norm: a.norm * b.norm,
            class: self.group.add_indices(a.class, b.class),
            count: a.count * b.count,
        }
    }

    /// The ideals other than O_K, up to a norm, that some primes over p generate.
    fn local(&self, p: u64, primes: &[(usize, u32)], bound: u64) -> Vec<Ideals> {
        let mut all = vec![Ideals::WHOLE];
        for &(degree, class) in primes {
            let prime = Ideals { norm: p.pow(degree as u32), class, count: 1 };
            let next =
                |ideals: &Ideals| (ideals.norm <= bound / prime.norm).then(|| self.times(*ideals, prime));
            all = merged(all.iter().flat_map(|&first| std::iter::successors(Some(first), next)).collect());
        }
        all.split_off(1)
    }

    /// Visits the multiples of `start`, up to a norm, whose last new prime is that of local number `last`.
    fn visit_ending(&self, start: Ideals, last: usize, bound: u64, visit: &mut impl FnMut(Ideals)) {
        let room = bound / start.norm;
        for &factor in self.locals[last].1.iter().take_while(|factor| factor.norm <= room) {
            let product = self.times(start, factor);
            visit(product);
            // p ≤ 2^20 and the norm is below 2^40.
            for earlier in (0..last).take_while(|&earlier| self.locals[earlier].0 * product.norm <= bound) {
                self.visit_ending(product, earlier, bound, visit);
            }
        }
    }

    fn list(&self, bound: u64) -> Vec<Ideals> {
        let mut all = vec![Ideals::WHOLE];
        (0..self.locals.len())
            .for_each(|last| self.visit_ending(Ideals::WHOLE, last, bound, &mut |ideals| all.push(ideals)));
        merged(all)
    }
}

fn merged(mut all: Vec<Ideals>) -> Vec<Ideals> {
    all.sort_unstable_by_key(|ideals| (ideals.norm, ideals.class));
    all.dedup_by(|next, kept| {
        let is_same = (next.norm, next.class) == (kept.norm, kept.class);
        kept.count += if is_same { next.count } else { 0 };
        is_same
    });
    all
}

/// The tally of all ideals of norm at most `bound` < 2^40.
pub(super) fn tally<T: Tally>(
    source: &dyn Primes,
    bound: u64,
    empty: impl Fn() -> T + Sync + Send,
    progress: &Share,
) -> Result<T> {
    let small = bound.isqrt().max(SMALL_PRIMES).min(bound);
    let is_shared = bound >= PARALLEL || source.is_slow();
    let mut products = Products { group: source.group(), locals: Vec::new() };
    let local = |&p: &u64| Ok((p, products.local(p, &source.over(p, bound.ilog(p) as usize)?, bound)));
    let primes = primes_in(2..small + 1);
    let locals: Result<Vec<_>> =
        if is_shared { primes.par_iter().map(local).collect() } else { primes.iter().map(local).collect() };
    products.locals = locals?.into_iter().filter(|(_, ideals)| !ideals.is_empty()).collect();
    let cofactors = products.list(bound / (small + 1));
    let count = products.locals.len();

    let add_products = |mut tally: T, last: usize| {
        products.visit_ending(Ideals::WHOLE, last, bound, &mut |ideals| tally.add(ideals));
        progress.advance(0.1 / count as f64);
        tally
    };
    let add_segment = |mut tally: T, segment: Range<u64>| {
        for prime in source.of_degree_one(&primes_in(segment.clone()))? {
            let room = bound / prime.norm;
            cofactors
                .iter()
                .take_while(|cofactor| cofactor.norm <= room)
                .for_each(|&cofactor| tally.add(products.times(prime, cofactor)));
        }
        progress.advance(0.9 * (segment.end - segment.start) as f64 / bound as f64);
        Ok(tally)
    };
    let mut first = empty();
    first.add(Ideals::WHOLE);
    if !is_shared {
        return add_segment((0..count).fold(first, add_products), small + 1..bound + 1);
    }
    let smooth = (0..count).into_par_iter().panic_fuse().fold(&empty, add_products).reduce_with(T::join);
    let others =
        segments(small + 1..bound + 1).try_fold(&empty, add_segment).try_reduce_with(|a, b| Ok(a.join(b)));
    Ok(smooth.into_iter().chain(others.transpose()?).fold(first, T::join))
}
