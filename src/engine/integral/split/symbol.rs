//! What one symbol adds to Z at some translates of the block, in either form.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Mutex;

use fearless_simd::Level;

use super::locate::{Coordinate, Float, Locator, Points};
use super::residues::{Residues, Unit};
use super::table::{Lane, Path, Table};
use crate::arith::abelian::Word;
use crate::arith::modular::{inverse, mul};
use crate::cocycle::FramesModulo;
use crate::engine::integral::kernel::call::Blocks;
use crate::engine::integral::plan::{Plan, Symbol};
use crate::engine::integral::table::scale;
use crate::engine::split_size::{Form, ROW_LANES};
use crate::engine::walk::{Start, Translate, Walk};
use crate::field::residue::Coordinates;
use crate::runtime::error::Result;
use crate::runtime::memo::lock;
use crate::runtime::progress::Share;

/// So many sums wait for the lock on the totals.
const MOST_WAITING: usize = 1 << 12;

/// The translates between two reports of progress.
const REPORT_INTERVAL: u64 = 256;

/// The symbols of one start, and their frames.
pub(super) struct Lattice<'a> {
    start: &'a Start,
    pub(super) symbols: &'a [Symbol],
    /// The r_j modulo N_A, and the images of the σ_j in O_K/B.
    forms: FramesModulo<'a>,
    vectors: FramesModulo<'a>,
}

impl<'a> Lattice<'a> {
    pub(super) fn new(start: &'a Start, plans: &'a [Plan], least: u64, residues: &Residues) -> Result<Self> {
        let plan = &plans[start.lattice];
        let forms = plan.frames.modulo(&start.multiples, least);
        let vectors = plan.dual_frames().modulo(&residues.on_lattice(start)?, residues.precision);
        Ok(Self { start, symbols: &plan.symbols, forms, vectors })
    }
}

/// What all symbols of a job share.
pub(super) struct Shared<'a, F> {
    pub(super) walk: &'a Walk<'a>,
    pub(super) residues: &'a Residues,
    pub(super) blocks: Blocks<Points<F>>,
    /// The first translates.
    pub(super) kept: Vec<Translate>,
    pub(super) form: Form,
    pub(super) ell: u64,
    pub(super) level: Level,
    pub(super) totals: Mutex<Vec<i128>>,
}

impl<F> Shared<'_, F> {
    fn translate(&self, number: u64) -> Cow<'_, Translate> {
        self.kept.get(number as usize).map_or_else(|| Cow::Owned(self.walk.translate(number)), Cow::Borrowed)
    }
}

pub(super) struct SymbolSum<'a, F> {
    shared: &'a Shared<'a, F>,
    start: &'a Start,
    locator: Locator<F>,
    paths: Vec<Path>,
    /// The position of each residue of B in the tables, if they are on the symbol's own basis.
    positions: Option<Vec<u32>>,
    /// The weight of the symbol, times the scale that makes its sums integers.
    factor: i64,
    /// Sums, each with the index of its class.
    waiting: Vec<(u32, i128)>,
    progress: &'a Share,
    /// The share of the progress that one translate has.
    each: f64,
}

impl<'a, F: Float> SymbolSum<'a, F> {
    pub(super) fn new(
        shared: &'a Shared<'a, F>,
        lattice: &'a Lattice,
        symbol: &Symbol,
        progress: &'a Share,
    ) -> Self {
        let Shared { residues, ell, .. } = *shared;
        let n = lattice.start.multiples.height();
        let least = shared.walk.scalars.modulus;
        let group = residues.group();
        let mut images: Vec<Coordinates> =
            symbol.vectors(n).rows().map(|row| lattice.vectors.of_integers(symbol.ideal, row)).collect();
        // On that basis a coordinate of a corner has one term, and not n.
        let positions = residues.positions_on(&images);
        if positions.is_some() {
            images = (0..n).map(|j| std::array::from_fn(|i| u64::from(i == j))).collect();
        }

        let over_least = inverse(least, ell).expect("ℓ does not divide N");
        let mut coordinates = vec![Coordinate {
            factors: symbol.residues.map(|a| mul(a.into(), over_least, ell)),
            modulus: ell,
            scale: 1,
        }];
        let corner_factor = residues.corner_factor();
        coordinates.extend(group.invariants.iter().enumerate().map(|(i, &modulus)| {
            let factor = |j: usize| {
                images.get(j).map_or(0, |image| mul(image[i], corner_factor, residues.shared * modulus))
            };
            Coordinate { factors: std::array::from_fn(factor), modulus, scale: residues.shared }
        }));
        let forms = symbol
            .forms
            .chunks_exact(n)
            .map(|form| lattice.forms.form(symbol.ideal, form.iter().copied()))
            .collect();
        let locator = Locator::new(shared.level, least, forms, &coordinates);

        let path = |(image, &a): (&Coordinates, &u32)| {
            let step: Word = image.iter().zip(&group.invariants).map(|(x, modulus)| x % modulus).collect();
            match shared.form {
                Form::Counts => Path::new(group, &step, a.into()),
                Form::Rows => Path::new(group, &group.negative(&step), ell - u64::from(a)),
            }
        };
        let paths = images.iter().zip(&symbol.residues).map(path).collect();
        let factor = symbol.weight * scale(ell, n) as i64;
        Self {
            shared,
            start: lattice.start,
            locator,
            paths,
            positions,
            factor,
            waiting: Vec::new(),
            progress,
            each: 0.0,
        }
    }

    /// A table is made in 32 bits, and again in 64 if it must be. Nothing if those are too few.
    pub(super) fn add(mut self, translates: Range<u64>) -> Option<()> {
        self.each = 1.0 / (translates.end - translates.start) as f64;
        match self.shared.form {
            Form::Rows => {
                self.by_rows::<i32>(translates.clone()).or_else(|| self.by_rows::<i64>(translates))?
            }
            Form::Counts => {
                for slab in runs(translates, ROW_LANES as u64 * self.shared.walk.translates_in_a_coset) {
                    self.progress.stop_if_cancelled();
                    self.by_counts::<i32>(slab.clone()).or_else(|| self.by_counts::<i64>(slab))?;
                }
            }
        }
        self.flush();
        Some(())
    }

    fn new_table<L: Lane>(&self) -> Table<L> {
        Table::new(self.shared.level, self.shared.residues.group().order() as usize, self.shared.ell)
    }

    /// That of (β, 0).
    fn row_of(&self, unit: &Unit) -> u32 {
        let position =
            self.positions.as_ref().map_or(unit.residue, |positions| positions[unit.residue as usize]);
        position * self.shared.ell as u32
    }

    /// Gives `visit` the indices of the corners at some translates, with their sign.
    fn for_each_corner(&mut self, translates: Range<u64>, visit: &mut dyn FnMut(&[u32], i32)) {
        for number in translates {
            let translate = self.shared.translate(number);
            self.locator.translate(&translate.multiples);
            for (points, sign) in
                self.shared.blocks.parts(translate.is_short).filter(|(points, _)| points.count > 0)
            {
                let sign = if translate.is_negated { -sign } else { sign };
                self.locator.locate(points).into_iter().for_each(|indices| visit(indices, sign as i32));
            }
            if (number + 1).is_multiple_of(REPORT_INTERVAL) {
                self.progress.advance(REPORT_INTERVAL as f64 * self.each);
            }
        }
    }

    /// The translates have at most `ROW_LANES` cosets.
    fn by_counts<L: Lane>(&mut self, translates: Range<u64>) -> Option<()> {
        let Shared { residues, walk, .. } = *self.shared;
        let mut table = self.new_table::<L>();
        for (lane, coset) in runs(translates.clone(), walk.translates_in_a_coset).enumerate() {
            self.for_each_corner(coset, &mut |indices, sign| table.add_to(indices, lane, sign));
        }
        table.sum(self.factor, &self.paths)?;
        let mut by_class = vec![[0; ROW_LANES]; residues.classes];
        for unit in &residues.units {
            let row = table.rows[self.row_of(unit) as usize];
            for (sum, entry) in by_class[unit.class as usize].iter_mut().zip(row.0.map(Into::<i128>::into)) {
                *sum += if unit.is_negated { -entry } else { entry };
            }
        }
        for (lane, coset) in runs(translates, walk.translates_in_a_coset).enumerate() {
            self.deposit(coset.start, by_class.iter().map(|sums| sums[lane]));
        }
        Some(())
    }

    fn by_rows<L: Lane>(&mut self, translates: Range<u64>) -> Option<()> {
        let Shared { residues, walk, .. } = *self.shared;
        let mut tables: Vec<Table<L>> =
            (0..residues.classes.div_ceil(ROW_LANES)).map(|_| self.new_table()).collect();
        for unit in &residues.units {
            let class = unit.class as usize;
            tables[class / ROW_LANES].add_to(
                &[self.row_of(unit)],
                class,
                if unit.is_negated { -1 } else { 1 },
            );
        }
        for table in &mut tables {
            self.progress.stop_if_cancelled();
            table.sum(self.factor, &self.paths)?;
        }
        let mut sums = vec![0; residues.classes];
        for coset in runs(translates, walk.translates_in_a_coset) {
            self.for_each_corner(coset.clone(), &mut |indices, sign| {
                tables
                    .iter()
                    .zip(sums.chunks_mut(ROW_LANES))
                    .for_each(|(table, sums)| table.add_rows(indices, sign, sums));
            });
            self.deposit(coset.start, sums.iter_mut().map(std::mem::take));
        }
        Some(())
    }

    /// The sums of the coset of one translate, for each class of B.
    fn deposit(&mut self, translate: u64, sums: impl Iterator<Item = i128>) {
        let group = &self.shared.walk.orbits.classes.group;
        let class = group.sum(&self.start.class, &self.shared.translate(translate).class);
        self.waiting.extend(group.indices(&class, &self.shared.residues.steps).into_iter().zip(sums));
        if self.waiting.len() >= MOST_WAITING {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let mut totals = lock(&self.shared.totals);
        self.waiting.drain(..).for_each(|(index, sum)| totals[index as usize] += sum);
    }
}

/// Cuts a range at the multiples of a length.
fn runs(range: Range<u64>, length: u64) -> impl Iterator<Item = Range<u64>> {
    let numbers = range.start / length..range.end.div_ceil(length);
    numbers.map(move |number| range.start.max(number * length)..range.end.min((number + 1) * length))
}
