//! The time and memory of the integral engine.
//! The constants are fitted, on one core with AVX-512, to the cases of `scripts/check_estimates.py`.

use super::kernel::call::{LARGEST_BYTE_PRIME, Shape};
use super::kernel::{Layout, Vectors, Work};
use super::split::Split;
use crate::engine::split_size::{Form, Setting, Splits, TYPICAL_PRIME};
use crate::engine::{Cost, FieldSize, JobSize};

/// The symbols of a smoothed chain over those with no condition: in degree 2, and above.
const QUADRATIC_INFLATION: f64 = 1.8;
const INFLATION: f64 = 1.2;

/// What a search among grids leaves of a chain, from degree 4 on.
const SEARCHED_SHARE: f64 = 0.65;

/// Making a plan: in all, for each symbol, for that times n³, and for each entry of a running sum.
const PLAN_NANOSECONDS: f64 = 1e5;
const SYMBOL_NANOSECONDS: f64 = 1.5e3;
const INVERSION_NANOSECONDS: f64 = 10.0;
const RUNNING_SUM_NANOSECONDS: f64 = 3.0;
const SYMBOL_BYTES: f64 = 1300.0;

/// An entry of a table has about n·`ENTRY_BITS_RATE`·(log2 ℓ − `ENTRY_BITS_OFFSET`) bits and a sign.
const ENTRY_BITS_RATE: f64 = 0.42;
const ENTRY_BITS_OFFSET: f64 = 1.5;

/// What rounding the bits up to whole planes adds on average.
const PARTIAL_PLANES: f64 = 0.4;

/// The forms of a symbol modulo N: in all, times n², and times n³.
const CONE_NANOSECONDS: f64 = 30.0;
const FORM_ENTRY_NANOSECONDS: f64 = 3.0;
const FORM_PRODUCT_NANOSECONDS: f64 = 0.5;

/// Each byte of the kernel's tables, and each residue modulo N.
const TABLE_BYTE_NANOSECONDS: f64 = 0.5;
const RESIDUE_NANOSECONDS: f64 = 60.0;
const RESIDUE_BYTES: f64 = 20.0;

/// One translate of the block, and each of its scalars. The block has about the root of `BLOCK_BALANCE` times the units.
const TRANSLATE_NANOSECONDS: f64 = 2e3;
const SCALAR_NANOSECONDS: f64 = 15.0;
const BLOCK_BALANCE: f64 = 100.0;

const CLASS_BYTES: f64 = 90.0;

fn inflation(field: FieldSize) -> f64 {
    if field.degree == 2 { QUADRATIC_INFLATION } else { INFLATION }
}

fn symbols(field: FieldSize) -> f64 {
    inflation(field) * field.chains().symbols
}

/// The chains and tables for one prime, from one grid.
pub(super) fn setup_nanoseconds(field: FieldSize, ell: u64) -> f64 {
    let n = field.degree as f64;
    let table = RUNNING_SUM_NANOSECONDS * (n + 2.0) * ell as f64;
    PLAN_NANOSECONDS
        + inflation(field) * field.chains().one_try
        + symbols(field) * (SYMBOL_NANOSECONDS + INVERSION_NANOSECONDS * n * n * n + table)
}

/// About the planes of an average table. An entry is ℓ·(ℓ/2π)^(n−1) times the chance that all a_j·t are small.
fn planes(degree: usize, ell: u64) -> f64 {
    // A logarithm that every machine rounds alike.
    let log = f64::from((ell * ell * ell * ell).ilog2()) / 4.0 - ENTRY_BITS_OFFSET;
    let bits = ENTRY_BITS_RATE * degree as f64 * log + 1.0;
    (bits / 8.0 + PARTIAL_PLANES).max(1.0)
}

/// One symbol at all points of a job.
fn symbol_nanoseconds(job: &JobSize, ell: u64, vectors: Option<Vectors>) -> f64 {
    let degree = job.field.degree;
    let work = Work { units: job.pairs / job.scalars, scalars: job.scalars, planes: planes(degree, ell) };
    let n = degree as f64;
    CONE_NANOSECONDS
        + FORM_ENTRY_NANOSECONDS * n * n
        + FORM_PRODUCT_NANOSECONDS * n * n * n
        + Layout::fastest(Shape::new(degree, job.least, ell), vectors, work).nanoseconds
}

/// The kernel has about N bytes of tables for each residue a_j that occurs.
fn table_bytes(job: &JobSize, ell: u64) -> f64 {
    (job.field.degree as f64 * symbols(job.field)).min(ell as f64) * job.least as f64
}

/// What an estimate knows of the machine and of the prime.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub(super) ell: u64,
    pub(super) vectors: Option<Vectors>,
    /// What the tables of one thread may take.
    pub(super) room_bytes: f64,
}

impl Conditions {
    pub(super) const TYPICAL: Self =
        Self { ell: TYPICAL_PRIME, vectors: Some(Vectors::WIDEST), room_bytes: f64::INFINITY };

    pub(super) fn setting(&self, degree: usize) -> Setting {
        Setting {
            degree,
            ell: self.ell,
            floats: self.vectors.map_or(16, |vectors| vectors.lanes) / size_of::<f32>(),
        }
    }

    /// So many symbols at all points of a job.
    pub(super) fn unsplit_nanoseconds(&self, job: &JobSize, symbols: f64) -> f64 {
        symbols * symbol_nanoseconds(job, self.ell, self.vectors)
            + TABLE_BYTE_NANOSECONDS * table_bytes(job, self.ell)
    }

    /// The quickest way to split a job within the room, with its time.
    pub(super) fn best_split(&self, degree: usize, splits: &Splits, symbols: f64) -> Option<(Split, f64)> {
        let ways = splits
            .iter()
            .flatten()
            .flat_map(|&size| [Form::Counts, Form::Rows].map(|form| Split { size, form }));
        let fits = |split: &Split| {
            self.ell <= LARGEST_BYTE_PRIME && split.size.bytes(split.form, self.ell) <= self.room_bytes
        };
        let time = |Split { size, form }: Split| {
            size.job_nanoseconds(degree) + symbols * size.nanoseconds(form, self.setting(degree))
        };
        ways.filter(fits).map(|split| (split, time(split))).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The part of a job's time that depends on the symbols, and the split that it takes.
    fn kernel(&self, job: &JobSize) -> (f64, Option<Split>) {
        // Work for which this time matters repays a search among grids.
        let searched = if job.field.degree >= 4 { SEARCHED_SHARE } else { 1.0 };
        let symbols = searched * symbols(job.field);
        let whole = self.unsplit_nanoseconds(job, symbols);
        match self.best_split(job.field.degree, &job.splits, symbols).filter(|(_, time)| *time < whole) {
            Some((split, time)) => (time + job.inert_chance * (whole - time), Some(split)),
            None => (whole, None),
        }
    }

    pub(super) fn kernel_nanoseconds(&self, job: &JobSize) -> f64 {
        if job.vanishes() { 0.0 } else { self.kernel(job).0 }
    }
}

/// What each thread may take for the tables of a split, if the job is to stay within so many bytes.
pub(super) fn room_bytes(job: &JobSize, most_bytes: f64) -> f64 {
    (most_bytes - base_bytes(job)) / rayon::current_num_threads() as f64
}

fn base_bytes(job: &JobSize) -> f64 {
    symbols(job.field) * SYMBOL_BYTES
        + RESIDUE_BYTES * job.least as f64
        + 2.0 * table_bytes(job, TYPICAL_PRIME)
        + CLASS_BYTES * job.order
}

pub(super) fn estimate(job: &JobSize, most_bytes: f64) -> Cost {
    if job.vanishes() {
        return job.of_zeros();
    }
    // Shards are cut by this time, so it must not depend on the threads.
    let room_bytes = most_bytes - base_bytes(job);
    let (kernel, split) = Conditions { room_bytes, ..Conditions::TYPICAL }.kernel(job);
    let translates =
        (job.order / job.scalars / 2.0).max(1.0) + (job.pairs / job.scalars / BLOCK_BALANCE).sqrt();
    let walk = RESIDUE_NANOSECONDS * job.least as f64
        + translates * (TRANSLATE_NANOSECONDS + SCALAR_NANOSECONDS * job.scalars);
    let tables = split.map_or(0.0, |split| split.size.bytes(split.form, TYPICAL_PRIME));
    Cost {
        per_field: setup_nanoseconds(job.field, TYPICAL_PRIME),
        per_k: 0.0,
        per_job: job.of_zeros().per_job + kernel + if split.is_some() { 0.0 } else { walk },
        bytes: base_bytes(job) + tables,
    }
}
