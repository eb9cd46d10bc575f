//! The walk: an enumeration of the points v ∈ K/Λ with annihilator f, up to sign, in which the class of
//! each point is known by counting.
//!
//! The points are y·v_0 for y ∈ (O_K/f)^×/±1, and each y is one product λ·ε·c of a scalar, a unit and a coset
//! representative. Units change the class of a point only through their signs, so a kernel sums over ε with the
//! weight Norm(ε)^(k+1). It is given a fixed *block* of units, and one *translate* of it after the other.

mod orbits;
mod scalars;
mod signs;
mod windows;

use std::sync::Mutex;

use crate::arith::Int;
use crate::arith::abelian::{Step, Subgroup, Word, mixed_radix};
use crate::field::residue::{Coordinates, Residue, ResidueRing};
use crate::field::{AlgebraicInteger, Ideal, RayClassGroup};
use crate::runtime::error::Result;
use crate::runtime::memo::lock;
use crate::runtime::parallel;
use crate::runtime::progress::Share;

pub(super) use orbits::{Orbits, Start, WEIGHT_DENOMINATOR};
pub(super) use scalars::Scalars;
pub(super) use signs::characters;
pub(super) use windows::Windows;

/// About how many nanoseconds make a task worth handing to another thread.
pub(super) const TASK_NANOSECONDS: f64 = 250e3;

/// An element of O_K/N, and whether the points that it gives count negatively.
#[derive(Clone, Copy)]
pub(super) struct Signed {
    pub(super) element: Residue,
    pub(super) is_negated: bool,
}

impl Signed {
    fn times(&self, ring: &ResidueRing, other: &Self) -> Self {
        Self {
            element: ring.multiply(&self.element, &other.element),
            is_negated: self.is_negated != other.is_negated,
        }
    }

    fn power(&self, ring: &ResidueRing, exponent: u64) -> Self {
        Self {
            element: ring.power(&self.element, exponent),
            is_negated: self.is_negated && exponent % 2 == 1,
        }
    }
}

/// One digit of the enumeration: the powers of an element below `count`.
struct Digit {
    base: Signed,
    count: u64,
    /// Its class, in the group that the sums are kept by.
    class: Word,
}

/// The block times one element c.
pub(super) struct Translate {
    /// Row j is ω_j·c modulo N.
    pub(super) multiples: Vec<Coordinates>,
    /// Whether only the first `Walk::short_length` units of the block count.
    pub(super) is_short: bool,
    is_negated: bool,
    class: Word,
}

pub(super) struct Walk<'a> {
    pub(super) orbits: &'a Orbits<'a>,
    ring: ResidueRing,
    pub(super) scalars: Scalars,
    /// The classes of the generators of the scalars.
    scalar_steps: Vec<Step>,
    pub(super) block: Vec<Signed>,
    /// How much of the block the last power of the first digit takes.
    pub(super) short_length: usize,
    /// They enumerate the translates.
    digits: Vec<Digit>,
    /// The number of points of one start, up to sign.
    pub(super) pairs: f64,
}

/// The number of pairs ±v in one orbit of the units.
pub(super) fn orbit_size(group: &RayClassGroup) -> f64 {
    let mut span = group.residues.trivial_subgroup();
    group.unit_logs.iter().map(|log| span.insert(log) as f64).skip(1).product()
}

impl<'a> Walk<'a> {
    /// The block has at most `largest_block` units. The walk of one class has no cosets, and must be given
    /// only the scalar 1.
    pub(super) fn new(orbits: &'a Orbits<'a>, scalars: Scalars, largest_block: usize) -> Result<Self> {
        let group = orbits.job.group;
        let order = &orbits.job.group.field.order;
        let ring = ResidueRing::new(order, &Ideal::rational(order, &group.modulus.least.into()));
        // The subgroup of (O_K/f)^× that is enumerated so far: first ±1.
        let mut span = group.residues.trivial_subgroup();
        span.insert(&group.unit_logs[0]);
        let scalar_steps = scalar_steps(orbits, &scalars, &mut span)?;
        let mut digits = unit_digits(orbits, &ring, &mut span);
        let cosets =
            if orbits.job.is_for_all_classes() { coset_digits(orbits, &ring, &span) } else { Vec::new() };
        let points: f64 = digits.iter().chain(&cosets).map(|digit| digit.count as f64).product();
        let pairs = points * scalars.values.len() as f64;
        let (block, short_length) = fill_block(&ring, &mut digits, largest_block);
        digits.extend(cosets);
        Ok(Self { orbits, ring, scalars, scalar_steps, block, short_length, digits, pairs })
    }

    /// For each class, the signed total of what a kernel gives. The kernel gets the position of a start and a
    /// translate, and returns its sum over the block for each scalar. `nanoseconds` estimates one such call.
    pub(super) fn sums(
        &self,
        nanoseconds: f64,
        progress: &Share,
        kernel: impl Fn(usize, &Translate) -> Vec<i128> + Sync,
    ) -> Vec<i128> {
        let totals = Mutex::new(vec![0; self.orbits.classes.group.order() as usize]);
        let translates: u64 = self.digits.iter().map(|digit| digit.count).product();
        let calls = translates * self.orbits.starts.len() as u64;
        let call = |number: u64| {
            let start = (number / translates) as usize;
            let translate = self.translate(&self.orbits.starts[start], number % translates);
            self.add(&totals, &translate, kernel(start, &translate));
        };
        let grain = ((TASK_NANOSECONDS / nanoseconds) as u64).clamp(1, calls);
        let task = |number: u64| {
            (number * grain..calls.min((number + 1) * grain)).for_each(call);
            progress.advance(grain as f64 / calls as f64);
        };
        parallel::for_each(calls.div_ceil(grain) as usize, &|number| task(number as u64));
        let sums = std::mem::take(&mut *lock(&totals));
        match &self.orbits.opposites {
            Some(opposites) => {
                sums.iter().zip(opposites).map(|(sum, &other)| sum - sums[other as usize]).collect()
            }
            None => sums,
        }
    }

    fn translate(&self, start: &Start, number: u64) -> Translate {
        let ring = &self.ring;
        let classes = &self.orbits.classes.group;
        let mut product = Signed { element: ring.one(), is_negated: false };
        let mut class = start.class.clone();
        let exponents = mixed_radix(number, self.digits.iter().map(|digit| digit.count));
        for (digit, exponent) in self.digits.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
            product = product.times(ring, &digit.base.power(ring, exponent));
            classes.add_multiple(&mut class, exponent, &digit.class);
        }
        let is_last_power = self.digits.first().is_some_and(|first| (number + 1).is_multiple_of(first.count));
        Translate {
            multiples: ring.multiplier(&product.element).rows(start.multiples.height()),
            is_short: is_last_power && self.short_length < self.block.len(),
            is_negated: product.is_negated,
            class,
        }
    }

    fn add(&self, totals: &Mutex<Vec<i128>>, translate: &Translate, by_scalar: Vec<i128>) {
        let indices = self.orbits.classes.group.indices(&translate.class, &self.scalar_steps);
        let mut totals = lock(totals);
        for (index, sum) in indices.into_iter().zip(by_scalar) {
            totals[index as usize] += if translate.is_negated { -sum } else { sum };
        }
    }
}

/// The classes of the generators of the scalars, which enlarge `span`.
fn scalar_steps(orbits: &Orbits, scalars: &Scalars, span: &mut Subgroup) -> Result<Vec<Step>> {
    let group = orbits.job.group;
    let step = |&(generator, count): &(u64, u64)| {
        let log = group.residues.log_of_integer(generator)?;
        span.insert(&log);
        Ok(Step { word: orbits.classes.apply(&group.class_of_residue(&log)), count })
    };
    scalars.generators.iter().map(step).collect()
}

/// The fundamental units, with their relative orders as they enlarge `span`.
fn unit_digits(orbits: &Orbits, ring: &ResidueRing, span: &mut Subgroup) -> Vec<Digit> {
    let group = orbits.job.group;
    let k = orbits.job.k;
    let minus_one = Signed { element: ring.reduce(&[-Int::ONE]), is_negated: true };
    let digit = |(unit, log): (&AlgebraicInteger, &Word)| {
        let is_negated = k.is_multiple_of(2) && unit.negative.count_ones() % 2 == 1;
        let mut base = Signed { element: ring.reduce(&unit.element), is_negated };
        // In odd degree −ε has the other norm, and serves as well.
        if is_negated && group.field.degree() % 2 == 1 {
            base = base.times(ring, &minus_one);
        }
        Digit { base, count: span.insert(log), class: orbits.classes.group.zero() }
    };
    group.field.all_units.iter().zip(&group.unit_logs).skip(1).map(digit).collect()
}

/// Representatives of the cosets of `span`.
fn coset_digits(orbits: &Orbits, ring: &ResidueRing, span: &Subgroup) -> Vec<Digit> {
    let group = orbits.job.group;
    let digit = |position: usize| {
        let element = ring.canonical(group.residues.lift(&group.field.order, &group.modulus, ring, position));
        let class = orbits.classes.apply(&group.residue_classes()[position]);
        Digit { base: Signed { element, is_negated: false }, count: span.pivot(position), class }
    };
    (0..group.residues.rank()).filter(|&position| span.pivot(position) > 1).map(digit).collect()
}

/// Moves as many powers of the units into a block as fit. Also returns how much of the block the last
/// power of the first remaining digit takes.
fn fill_block(ring: &ResidueRing, digits: &mut Vec<Digit>, most: usize) -> (Vec<Signed>, usize) {
    let mut block = vec![Signed { element: ring.one(), is_negated: false }];
    digits.sort_by_key(|digit| std::cmp::Reverse(digit.count));
    while let Some(digit) = digits.first_mut() {
        let before = block.len();
        let taken = digit.count.min((most / before) as u64);
        block.reserve_exact(before * (taken as usize - 1));
        // Doubling the block makes its products independent of one another.
        let mut power = digit.base;
        while block.len() < before * taken as usize {
            let by_power = ring.multiplier(&power.element);
            let length = block.len();
            block.extend_from_within(..length.min(before * taken as usize - length));
            for unit in &mut block[length..] {
                by_power.apply(&mut unit.element);
                unit.is_negated ^= power.is_negated;
            }
            power = power.times(ring, &power);
        }
        if taken < digit.count {
            let short_length = before * ((digit.count - 1) % taken + 1) as usize;
            (digit.base, digit.count) = (digit.base.power(ring, taken), digit.count.div_ceil(taken));
            return (block, short_length);
        }
        digits.remove(0);
    }
    let length = block.len();
    (block, length)
}
