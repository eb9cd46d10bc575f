//! The walk over the points v ∈ K/Λ with annihilator f, up to sign.
//!
//! They are y·v_0 for y ∈ (O_K/f)^×/±1, and each y is one product λ·ε·c: a scalar, a unit, and a coset
//! representative. Units do not change the class of a point except through their signs, so the kernel
//! sums over ε with the weight Norm(ε)^(k+1), and the classes of λ and c are known by counting.

use std::sync::Mutex;

use fearless_simd::Level;
use rayon::prelude::*;

use super::horner::HornerScheme;
use super::kernel::{BATCH, Batch, Pass};
use super::scalars::{LANES, Scalars};
use super::table::{Arithmetic, BernoulliTable};
use crate::arith::Int;
use crate::arith::abelian::{Projection, Step, Subgroup, Word, mixed_radix};
use crate::arith::float_lll::Reals;
use crate::arith::modular::centered;
use crate::engine::Scope;
use crate::error::Result;
use crate::field::residue::{Coordinates, Residue, ResidueRing};
use crate::field::{AlgebraicInteger, Ideal, RayClassGroup};
use crate::memo::lock;

/// The most units in the block that the kernel translates.
const BLOCK: usize = 16 * BATCH;

/// About how many products of a term with a lane make a task worth handing to another thread.
const TASK_SIZE: f64 = 4e6;

/// Float sums become integers in units of 2^−FRACTION_BITS, so that they add up exactly.
pub(crate) const FRACTION_BITS: u32 = 48;

/// One digit of the enumeration: the powers of an element below `count`.
struct Digit {
    element: Residue,
    count: u64,
    /// Whether it negates the weight.
    is_odd: bool,
    /// Its class, in the group that the sums are kept by.
    class: Word,
}

/// The points of one ideal class: v_0, by the values of the forms on its multiples.
pub(crate) struct Source<'a> {
    pub(crate) scheme: &'a HornerScheme,
    pub(crate) forms: &'a [Reals],
    pub(crate) class: &'a Word,
}

pub(crate) struct Walk<'a> {
    level: Level,
    degree: usize,
    classes: &'a Projection,
    ring: ResidueRing,
    pub(crate) scalars: Scalars,
    scalar_steps: Vec<Step>,
    block: Vec<Batch>,
    block_size: usize,
    /// The translates of the block. The last power of the first digit takes only `last_block`, if
    /// there is one.
    digits: Vec<Digit>,
    last_block: Option<Vec<Batch>>,
    points_in_lanes: bool,
    /// The number of points up to sign.
    pub(crate) pairs: f64,
}

pub(crate) fn floats(coordinates: &Coordinates, modulus: u64) -> Reals {
    coordinates.map(|x| centered(x, modulus) as f64)
}

/// The number of pairs ±v in one orbit of the units.
pub(crate) fn orbit_size(group: &RayClassGroup) -> f64 {
    let mut span = group.residues.trivial_subgroup();
    group.unit_logs.iter().map(|log| span.insert(log) as f64).skip(1).product()
}

impl<'a> Walk<'a> {
    /// `classes` maps the ray class group to the group that the sums are kept by. The walk of one class
    /// has neither scalars nor cosets.
    pub(crate) fn new(
        group: &RayClassGroup,
        classes: &'a Projection,
        k: usize,
        scope: Scope,
        terms: usize,
        level: Level,
    ) -> Result<Self> {
        let (field, modulus) = (group.field, group.modulus.least);
        let ring = ResidueRing::new(&field.order, &Ideal::rational(&field.order, &modulus.into()));
        let mut scalars = match scope {
            Scope::All => Scalars::all(modulus, super::kernel::widest_tile(level)),
            Scope::Principal => Scalars::trivial(modulus),
        };
        // Copying a row costs about as much as eight terms that use it. It pays with few scalars, in the
        // plans where each row serves many terms.
        let points_in_lanes = scalars.values.len() <= 3 && field.degree() + k.min(1) >= 5;
        if points_in_lanes {
            scalars.tiles = (0..scalars.values.len()).map(|i| i..i + 1).collect();
        }
        let mut span = group.residues.trivial_subgroup();
        span.insert(&group.unit_logs[0]);
        let mut scalar_steps = Vec::new();
        for &(generator, count) in &scalars.generators {
            let log = group.residues.log_of_integer(generator)?;
            span.insert(&log);
            scalar_steps.push(Step { word: classes.apply(&group.class_of_residue(&log)), count });
        }
        let mut digits = unit_digits(group, &ring, &mut span, k, &classes.group.zero());
        let most = ((TASK_SIZE / (terms * scalars.values.len().max(LANES)) as f64) as usize)
            .next_multiple_of(BATCH)
            .clamp(BATCH, BLOCK);
        let mut pairs =
            digits.iter().map(|digit| digit.count as f64).product::<f64>() * scalars.values.len() as f64;
        let (elements, last_size) = fill_block(&ring, &mut digits, most);
        for position in (0..group.residues.rank()).filter(|&i| scope == Scope::All && span.pivot(i) > 1) {
            let element = ring.canonical(group.residues.lift(&field.order, &group.modulus, &ring, position));
            let class = classes.apply(&group.residue_classes()[position]);
            digits.push(Digit { element, count: span.pivot(position), is_odd: false, class });
            pairs *= span.pivot(position) as f64;
        }
        let (degree, block_size) = (field.degree(), elements.len());
        let block = batches(degree, &elements);
        let last_block = (last_size < block_size).then(|| batches(degree, &elements[..last_size]));
        Ok(Self {
            level,
            degree,
            classes,
            ring,
            scalars,
            scalar_steps,
            block,
            block_size,
            digits,
            last_block,
            points_in_lanes,
            pairs,
        })
    }

    /// Twice the weighted sum of F for each class, as an integer: a residue, or in fixed point.
    pub(crate) fn sums(&self, table: &BernoulliTable, sources: &[Source]) -> Vec<i128> {
        let totals = Mutex::new(vec![0; self.classes.group.order() as usize]);
        let translates: u64 = self.digits.iter().map(|digit| digit.count).product();
        for source in sources {
            let size = (source.scheme.terms + 1) * self.block_size * self.scalars.values.len().max(LANES);
            let grain = (TASK_SIZE as u64).div_ceil(size as u64);
            let task = |number: u64| {
                (number * grain..translates.min((number + 1) * grain))
                    .for_each(|i| self.add_translate(table, source, i, &totals))
            };
            match translates.div_ceil(grain) {
                1 => task(0),
                tasks => (0..tasks).into_par_iter().for_each(task),
            }
        }
        std::mem::take(&mut lock(&totals))
    }

    fn add_translate(&self, table: &BernoulliTable, source: &Source, number: u64, totals: &Mutex<Vec<i128>>) {
        let (ring, group, n) = (&self.ring, &self.classes.group, self.degree);
        let (mut element, mut class, mut sign, mut batches) =
            (ring.one(), source.class.clone(), 1.0, &self.block);
        let exponents = mixed_radix(number, self.digits.iter().map(|digit| digit.count));
        for (place, (digit, e)) in self.digits.iter().zip(exponents).enumerate().filter(|(_, (_, e))| *e > 0)
        {
            element = ring.multiply(&element, &ring.power(&digit.element, e));
            group.add_multiple(&mut class, e, &digit.class);
            sign *= if digit.is_odd && e % 2 == 1 { -1.0 } else { 1.0 };
            batches =
                self.last_block.as_ref().filter(|_| place == 0 && e + 1 == digit.count).unwrap_or(batches);
        }
        let product =
            |j: usize| ring.lift(&ring.multiply(&element, &std::array::from_fn(|i| u32::from(i == j))));
        let products: Vec<Coordinates> = (0..n).map(product).collect();
        let mut sums = vec![0.0; self.scalars.values.len()];
        let mut multiplier = vec![Reals::default(); n];
        for tile in &self.scalars.tiles {
            let (scalar, modulus) = (self.scalars.values[tile.start], ring.modulus());
            for (i, row) in multiplier.iter_mut().enumerate() {
                (0..n).for_each(|j| row[j] = centered(products[j][i] * scalar % modulus, modulus) as f64);
            }
            let pass = Pass {
                scheme: source.scheme,
                table,
                forms: source.forms,
                batches,
                multiplier: &multiplier,
                points_in_lanes: self.points_in_lanes,
            };
            pass.run(self.level, &mut sums[tile.clone()]);
        }
        let scale =
            sign * if table.arithmetic == Arithmetic::Float { (1u64 << FRACTION_BITS) as f64 } else { 1.0 };
        let indices = group.indices(&class, &self.scalar_steps);
        let mut totals = lock(totals);
        indices
            .into_iter()
            .zip(sums)
            .for_each(|(index, sum)| totals[index as usize] += (sum * scale) as i128);
    }
}

/// The fundamental units, with their relative orders as they enlarge `span`.
fn unit_digits(
    group: &RayClassGroup,
    ring: &ResidueRing,
    span: &mut Subgroup,
    k: usize,
    zero: &Word,
) -> Vec<Digit> {
    let minus_one = ring.reduce(&[-Int::ONE]);
    let digit = |(unit, log): (&AlgebraicInteger, &Word)| {
        let (mut element, mut is_odd) =
            (ring.reduce(&unit.element), k.is_multiple_of(2) && unit.negative.count_ones() % 2 == 1);
        // In odd degree −ε has the other norm, and serves as well.
        if is_odd && group.field.degree() % 2 == 1 {
            (element, is_odd) = (ring.multiply(&element, &minus_one), false);
        }
        Digit { element, count: span.insert(log), is_odd, class: zero.clone() }
    };
    group.field.all_units.iter().zip(&group.unit_logs).skip(1).map(digit).collect()
}

/// Moves as many powers of the units into a block as fit, each with whether its weight is negated.
/// Also returns how much of the block the last power of the first remaining digit takes.
fn fill_block(ring: &ResidueRing, digits: &mut Vec<Digit>, most: usize) -> (Vec<(Residue, bool)>, usize) {
    let mut block = vec![(ring.one(), false)];
    digits.sort_by_key(|digit| std::cmp::Reverse(digit.count));
    while let Some(digit) = digits.first_mut() {
        let before = block.len();
        let taken = digit.count.min((most / before) as u64);
        for i in 0..before * (taken as usize - 1) {
            block.push((ring.multiply(&block[i].0, &digit.element), block[i].1 != digit.is_odd));
        }
        if taken < digit.count {
            let last_size = before * ((digit.count - 1) % taken + 1) as usize;
            digit.element = ring.power(&digit.element, taken);
            digit.count = digit.count.div_ceil(taken);
            digit.is_odd &= taken % 2 == 1;
            return (block, last_size);
        }
        digits.remove(0);
    }
    let size = block.len();
    (block, size)
}

fn batches(degree: usize, elements: &[(Residue, bool)]) -> Vec<Batch> {
    let mut batches = Vec::new();
    for (sign, is_negated) in [(1.0, false), (-1.0, true)] {
        let chosen: Vec<&Residue> =
            elements.iter().filter(|pair| pair.1 == is_negated).map(|pair| &pair.0).collect();
        batches.extend(chosen.chunks(BATCH).map(|chunk| {
            let mut coordinates = vec![[0.0; BATCH]; degree];
            for (i, row) in coordinates.iter_mut().enumerate() {
                row.iter_mut().zip(chunk).for_each(|(x, element)| *x = element[i].into());
            }
            Batch { length: chunk.len(), coordinates, sign }
        }));
    }
    batches
}
