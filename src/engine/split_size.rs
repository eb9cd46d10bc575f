//! The factorizations f = A·B of a modulus into coprime ideals, and what the integral engine would pay for each.
//!
//! It visits the points of A, and takes running sums over the residues of B. The constants are fitted, on one core, to the times
//! that `--verbose` logs for the cases of `scripts/check_estimates.py`.

use super::walk::image_order;
use crate::arith::factor::factor;
use crate::field::{Modulus, RayClassGroup};

/// Estimates are made before ℓ is chosen, and are the same on every machine.
pub(super) const TYPICAL_PRIME: u64 = 19;

/// The classes that one row of a table holds.
pub(super) const ROW_LANES: usize = 8;

/// The most points that are located together.
pub(super) const SPLIT_BLOCK: usize = 1 << 12;

/// The largest Norm(B). A table then has fewer than 2^27 rows.
const MOST_RESIDUES: u64 = 1 << 20;

/// The most factorizations that are listed, and the most of those whose classes are counted.
const MOST_LISTED: usize = 1 << 11;
const MOST_EXAMINED: usize = 10;

/// The classes of a factor, over its least integer, before its group is known.
const TYPICAL_CLASSES: f64 = 0.4;

/// A job with a split: in all, and for each residue of B. Then, times n²: each translate, and each unit of the block.
const JOB_NANOSECONDS: f64 = 4e4;
const RESIDUE_NANOSECONDS: f64 = 300.0;
const TRANSLATE_NANOSECONDS: f64 = 50.0;
const BLOCK_UNIT_NANOSECONDS: f64 = 4.0;

/// A symbol, times n: in all, and for each residue.
const SYMBOL_NANOSECONDS: f64 = 200.0;
const PATH_NANOSECONDS: f64 = 10.0;

/// One instruction of the loop that locates points. A translate also pays for so many points that fill its last chunk.
const INSTRUCTION_NANOSECONDS: f64 = 0.13;
const FILLING_POINTS: f64 = 64.0;

/// One row in one running sum; and adding a row for a point, or counting it. Both are for a table in the cache.
const RUNNING_NANOSECONDS: f64 = 2.8;
const ADDING_NANOSECONDS: f64 = 1.05;

/// A table of so many bytes has left the cache. A row in order, and one at random, then take so much longer.
const CACHE_BYTES: f64 = 3e6;
const UNCACHED_RUNNING_NANOSECONDS: f64 = 3.0;
const UNCACHED_ADDING_NANOSECONDS: f64 = 10.0;

/// The same for the innermost cache, which only a row at random notices.
const NEAR_BYTES: f64 = 1e5;
const FAR_ADDING_NANOSECONDS: f64 = 1.5;

/// Adding the sums of one coset of A to their classes: in all, and for each class of B.
const COSET_NANOSECONDS: f64 = 450.0;
const CLASS_NANOSECONDS: f64 = 18.0;

/// A row in 32 bits, which may have to be made again in 64; and a residue of B, with its unit and its n paths.
const ROW_BYTES: f64 = 4.0 * ROW_LANES as f64;
const RESIDUE_BYTES: f64 = 100.0;

/// What the running sums act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// The counts of the points, with the classes of A in the lanes.
    Counts,
    /// The indicators of the classes of B, which are in the lanes. Each point then adds a row.
    Rows,
}

/// One prime power of a modulus.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    p: u64,
    least: u64,
    norm: u64,
    totient: u64,
    /// That of its residues, as an additive group.
    rank: usize,
}

impl Piece {
    pub(super) fn all_of(modulus: &Modulus) -> Vec<Self> {
        let pieces =
            modulus.factors.iter().map(|(prime, e)| Self::new(prime.p, prime.degree, prime.ramification, *e));
        pieces.collect()
    }

    fn new(p: u64, degree: usize, ramification: usize, exponent: usize) -> Self {
        let prime_norm = p.saturating_pow(degree as u32);
        let norm = prime_norm.saturating_pow(exponent as u32);
        let least = p.pow(exponent.div_ceil(ramification) as u32);
        Self { p, least, norm, totient: norm - norm / prime_norm, rank: degree * exponent.min(ramification) }
    }

    /// Those of N·O_K in an unknown field. Its primes are taken as inert, unless there is only one.
    pub(super) fn guess(least: u64, degree: usize) -> Vec<Self> {
        match factor(least)[..] {
            [(p, e)] if degree > 1 => vec![Self::new(p, 1, 1, e), Self::new(p, degree - 1, 1, e)],
            ref powers => powers.iter().map(|&(p, e)| Self::new(p, degree, 1, e)).collect(),
        }
    }
}

/// The sizes of one factorization.
#[derive(Clone, Copy, Debug)]
pub(super) struct SplitSize {
    /// Bit i is set when prime power i of the modulus belongs to B.
    pub(super) summed: u64,
    /// Of A: the pairs ±v, and their classes up to signs.
    pub(super) pairs: f64,
    pub(super) cosets: f64,
    /// Of B: the norm, the rank of its residues, and the classes of its units up to signs.
    pub(super) residues: f64,
    pub(super) rank: usize,
    pub(super) classes: f64,
}

/// What the times depend on beside the factorization.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) degree: usize,
    pub(super) ell: u64,
    /// The single floats in a vector.
    pub(super) floats: usize,
}

/// The best few factorizations, and the one with the smallest table.
pub(super) type Splits = [Option<SplitSize>; 4];

impl SplitSize {
    /// With a guess at the classes. Nothing if the forms would be needed modulo more than 2^24.
    fn new(pieces: &[Piece], summed: u64) -> Option<Self> {
        let is_summed = |i: usize| summed >> i & 1 == 1;
        let mut size = Self {
            summed,
            pairs: 0.5,
            cosets: TYPICAL_CLASSES,
            residues: 1.0,
            rank: 0,
            classes: TYPICAL_CLASSES,
        };
        let mut precision = 1u64;
        let mut first = 0;
        for local in pieces.chunk_by(|a, b| a.p == b.p) {
            let side = |wanted: bool| {
                local
                    .iter()
                    .zip(first..)
                    .filter(move |(_, i)| is_summed(*i) == wanted)
                    .map(|(piece, _)| piece)
            };
            let [visited_least, summed_least] =
                [false, true].map(|wanted| side(wanted).map(|piece| piece.least).max().unwrap_or(1));
            size.pairs *= side(false).map(|piece| piece.totient as f64).product::<f64>();
            size.cosets *= visited_least as f64;
            size.residues *= side(true).map(|piece| piece.norm as f64).product::<f64>();
            size.classes *= summed_least as f64;
            size.rank = size.rank.max(side(true).map(|piece| piece.rank).sum());
            precision *= if summed_least > 1 { summed_least * visited_least } else { 1 };
            first += local.len();
        }
        let pairs = size.pairs.max(1.0);
        (precision < 1 << 24).then_some(Self {
            pairs,
            cosets: size.cosets.clamp(1.0, pairs),
            classes: size.classes.max(1.0),
            ..size
        })
    }

    /// The factorizations with a proper A and B, those with small primes in B first.
    pub(super) fn all(pieces: &[Piece]) -> Vec<Self> {
        let mut by_norm: Vec<usize> = (0..pieces.len()).collect();
        by_norm.sort_unstable_by_key(|&i| pieces[i].norm);
        let mut subsets = vec![(0u64, 1u64)];
        for i in by_norm {
            let larger =
                subsets.iter().map(|&(summed, norm)| (summed | 1 << i, norm.saturating_mul(pieces[i].norm)));
            let larger: Vec<_> =
                larger.filter(|&(_, norm)| norm <= MOST_RESIDUES).take(MOST_LISTED - subsets.len()).collect();
            subsets.extend(larger);
        }
        let is_proper = |summed: &u64| (1..pieces.len() as u32).contains(&summed.count_ones());
        subsets
            .into_iter()
            .map(|(summed, _)| summed)
            .filter(is_proper)
            .filter_map(|summed| Self::new(pieces, summed))
            .collect()
    }

    /// The same with the true numbers of classes.
    pub(super) fn counted(self, group: &RayClassGroup) -> Self {
        Self {
            cosets: image_order(group, !self.summed, true) as f64,
            classes: image_order(group, self.summed, false) as f64,
            ..self
        }
    }

    /// Their classes are counted if the group is known.
    pub(super) fn best(pieces: &[Piece], degree: usize, group: Option<&RayClassGroup>) -> Splits {
        let setting = Setting { degree, ell: TYPICAL_PRIME, floats: 16 };
        let time =
            |size: &Self| size.nanoseconds(Form::Counts, setting).min(size.nanoseconds(Form::Rows, setting));
        let keep_best = |sizes: Vec<Self>, count: usize| {
            let mut timed: Vec<(f64, Self)> = sizes.into_iter().map(|size| (time(&size), size)).collect();
            timed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.summed.cmp(&b.1.summed)));
            timed.into_iter().take(count).map(|(_, size)| size)
        };
        let count = |size: Self| group.map_or(size, |group| size.counted(group));
        let all = Self::all(pieces);
        let smallest = all.iter().copied().min_by(|a, b| a.residues.total_cmp(&b.residues));
        let examined = keep_best(all, MOST_EXAMINED).map(count).collect();
        let mut best = keep_best(examined, 3);
        [best.next(), best.next(), best.next(), smallest.map(count)]
    }

    /// How many tables of one row's width a symbol needs.
    fn slabs(&self, form: Form) -> f64 {
        (if form == Form::Counts { self.cosets } else { self.classes } / ROW_LANES as f64).ceil()
    }

    fn slabs_at_once(&self, form: Form) -> f64 {
        if form == Form::Counts { 1.0 } else { self.slabs(form) }
    }

    fn slab_bytes(&self, ell: u64) -> f64 {
        ROW_BYTES * ell as f64 * self.residues
    }

    fn translates(&self) -> f64 {
        self.cosets * (self.pairs / self.cosets / SPLIT_BLOCK as f64).ceil()
    }

    /// What one thread holds at once.
    pub(super) fn bytes(&self, form: Form, ell: u64) -> f64 {
        2.0 * self.slabs_at_once(form) * self.slab_bytes(ell) + RESIDUE_BYTES * self.residues
    }

    /// The running sums of one symbol. Filling and smoothing a table costs as much as one more.
    pub(super) fn table_nanoseconds(&self, form: Form, Setting { degree, ell, .. }: Setting) -> f64 {
        let n = degree as f64;
        let each = RUNNING_NANOSECONDS
            + share_beyond(CACHE_BYTES, self.slab_bytes(ell)) * UNCACHED_RUNNING_NANOSECONDS;
        let running = (n + 1.0) * ell as f64 * each;
        n * SYMBOL_NANOSECONDS + self.residues * (n * PATH_NANOSECONDS + self.slabs(form) * running)
    }

    /// The points of one symbol, each with both choices of intervals.
    pub(super) fn points_nanoseconds(&self, form: Form, Setting { degree, ell, floats }: Setting) -> f64 {
        let n = degree as f64;
        let instructions = n * (n + 5.0) + 2.0 * (self.rank + 1) as f64 * (n + 4.0);
        let locating = INSTRUCTION_NANOSECONDS * instructions / floats as f64;
        let tables = self.slabs_at_once(form);
        let bytes = tables * self.slab_bytes(ell);
        let each = ADDING_NANOSECONDS
            + share_beyond(NEAR_BYTES, bytes) * FAR_ADDING_NANOSECONDS
            + share_beyond(CACHE_BYTES, bytes) * UNCACHED_ADDING_NANOSECONDS;
        (self.pairs + FILLING_POINTS * self.translates()) * locating
            + self.pairs * 2.0 * tables * each
            + self.cosets * (COSET_NANOSECONDS + CLASS_NANOSECONDS * self.classes)
    }

    /// One symbol.
    pub(super) fn nanoseconds(&self, form: Form, setting: Setting) -> f64 {
        self.table_nanoseconds(form, setting) + self.points_nanoseconds(form, setting)
    }

    /// What all symbols share.
    pub(super) fn job_nanoseconds(&self, degree: usize) -> f64 {
        let block = (self.pairs / self.cosets).min(SPLIT_BLOCK as f64);
        let walk = TRANSLATE_NANOSECONDS * self.translates() + BLOCK_UNIT_NANOSECONDS * block;
        JOB_NANOSECONDS + RESIDUE_NANOSECONDS * self.residues + (degree * degree) as f64 * walk
    }
}

/// The share of a table that is not in a cache.
fn share_beyond(cache_bytes: f64, bytes: f64) -> f64 {
    (1.0 - cache_bytes / bytes).max(0.0)
}

/// Whether so many symbols and pairs could repay a split, and the search for one.
pub(super) fn may_pay(symbols: f64, pairs: f64) -> bool {
    /// The kernel, for one symbol and pair.
    const PAIR_NANOSECONDS: f64 = 0.2;
    symbols * pairs * PAIR_NANOSECONDS > 8.0 * JOB_NANOSECONDS
}
