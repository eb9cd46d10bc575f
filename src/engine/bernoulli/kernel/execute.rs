//! Running the operations of a segment, each as one tight loop over up to `BATCH` columns.
//!
//! Modulo a prime, every factor is an integer of size at most 2^22 + 4. A loop adds at most 4·48 products
//! of two, which stays below 2^53 and so is exact.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Range;

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::locate::COLUMNS;
use super::pass::CacheLines;
use super::whole;
use crate::arith::MAX_DEGREE;
use crate::engine::bernoulli::horner::{
    HornerScheme, MOST_FACTORS, MOST_LEAVES, Operand, Segment, TEMPORARIES, WholeFace,
};
use crate::engine::bernoulli::table::{BATCH, BernoulliTable, LANES};
use crate::engine::simd::Divisor;

/// The operations whose sums are added plainly, before they join the compensated total.
const PLAIN_ADDITIONS: usize = 32;

/// The most roundings of a float term: in its product and among its leaves, in the loop over the
/// columns, among the plain additions, and in the total. Compensated summation of m numbers errs by
/// 1 + m²·roundoff roundings (Ogita, Rump and Oishi), and `Accumulator::total` asserts that m < 2^28.
pub(crate) const ROUNDINGS: usize = MAX_DEGREE + 2 * MOST_LEAVES + BATCH + PLAIN_ADDITIONS + 10;

/// `STEPS[v][c]` = c·v·LANES: the offsets of rows of v vectors that follow one another.
static STEPS: [[u32; BATCH]; BATCH / LANES + 1] = {
    let mut steps = [[0; BATCH]; BATCH / LANES + 1];
    let mut i = 0;
    while i < steps.len() * BATCH {
        steps[i / BATCH][i % BATCH] = (i / BATCH * LANES * (i % BATCH)) as u32;
        i += 1;
    }
    steps
};

/// Where the rows of a segment are. That of form f and plane l at column c starts at
/// base + f·form_stride + l·plane_stride + offsets\[f·offset_stride + c\].
pub(crate) struct RowLayout<'a> {
    base: *const f64,
    form_stride: usize,
    plane_stride: usize,
    offsets: *const u32,
    offset_stride: usize,
    /// The row exists for f < forms, l < planes and c < columns, and has `width` floats.
    forms: usize,
    planes: usize,
    columns: usize,
    width: usize,
    data: PhantomData<&'a [f64]>,
}

impl<'a> RowLayout<'a> {
    /// The offsets must be starts of rows of the table.
    pub(crate) fn of_table(
        table: &'a BernoulliTable,
        offsets: &'a [[u32; COLUMNS]],
        columns: Range<usize>,
    ) -> Self {
        assert!(columns.end <= COLUMNS);
        Self {
            base: table.entries().as_ptr(),
            form_stride: 0,
            plane_stride: table.plane,
            offsets: offsets.as_flattened()[columns.start..].as_ptr(),
            offset_stride: COLUMNS,
            forms: offsets.len(),
            planes: table.planes,
            columns: columns.len(),
            width: table.width,
            data: PhantomData,
        }
    }

    /// Rows by form and plane, each with one entry for each of some points, cut into columns of a width.
    pub(crate) fn of_copies(copies: &'a [CacheLines], planes: usize, width: usize, points: usize) -> Self {
        assert!(points.next_multiple_of(width) <= BATCH);
        Self {
            base: copies.as_ptr().cast(),
            form_stride: planes * BATCH,
            plane_stride: BATCH,
            offsets: STEPS[width / LANES].as_ptr(),
            offset_stride: 0,
            forms: copies.len() / planes,
            planes,
            columns: points.div_ceil(width),
            width,
            data: PhantomData,
        }
    }
}

/// The rows of one operand, one for each column.
#[derive(Clone, Copy)]
struct Stream {
    base: *const f64,
    offsets: *const u32,
}

type Streams = [Stream; MOST_FACTORS + MOST_LEAVES];

type Row<S, const V: usize> = [f64x8<S>; V];

/// Adds up the segments of a scheme, with V vectors to a row.
pub(crate) struct Accumulator<S: Simd, const MODULAR: bool, const V: usize> {
    prime: Divisor<S>,
    planes: usize,
    /// The vectors of a row that hold anything.
    used: usize,
    /// `BATCH` columns for each temporary row.
    temporaries: Vec<Cell<Row<S, V>>>,
    total: Row<S, V>,
    /// What rounding has taken from `total`.
    compensation: Row<S, V>,
    additions: usize,
    /// The sum of each term, if those are wanted in place of the total.
    moments: Vec<Row<S, V>>,
}

impl<S: Simd, const MODULAR: bool, const V: usize> Accumulator<S, MODULAR, V> {
    pub(crate) fn new(prime: Divisor<S>, scheme: &HornerScheme, lanes: usize, has_moments: bool) -> Self {
        let zero = [f64x8::splat(prime.simd, 0.0); V];
        let temporaries = vec![Cell::new(zero); if scheme.has_temporaries { TEMPORARIES * BATCH } else { 0 }];
        Self {
            prime,
            planes: scheme.weight,
            used: lanes.div_ceil(LANES),
            temporaries,
            total: zero,
            compensation: zero,
            additions: 0,
            moments: vec![zero; if has_moments { scheme.terms } else { 0 }],
        }
    }

    pub(crate) fn total(&self) -> [f64; BATCH] {
        assert!(self.additions < 1 << 28);
        let mut lanes = [0.0; BATCH];
        for (i, lane) in lanes[..V * LANES].iter_mut().enumerate() {
            *lane = self.total[i / LANES].as_slice()[i % LANES]
                + self.compensation[i / LANES].as_slice()[i % LANES];
        }
        lanes
    }

    /// `V`·`LANES` numbers for each term.
    pub(crate) fn moments(&self) -> Vec<f64> {
        let mut numbers = Vec::with_capacity(self.moments.len() * V * LANES);
        self.moments.as_flattened().iter().for_each(|vector| numbers.extend_from_slice(vector.as_slice()));
        numbers
    }

    fn check(&self, segment: &Segment, layout: &RowLayout) {
        assert!(
            segment.forms.len() <= layout.forms
                && self.planes <= layout.planes
                && V * LANES <= layout.width
                && layout.columns <= BATCH
        );
    }

    /// As `run`, for each term by itself and without its coefficient. So many terms come before the segment.
    #[inline(never)]
    pub(crate) fn run_apart(&mut self, segment: &Segment, earlier: usize, layout: &RowLayout, weight: f64) {
        self.check(segment, layout);
        self.prime.simd.vectorize(
            #[inline(always)]
            || {
                let mut operands = &segment.operands[..];
                let mut term = earlier;
                let columns = layout.columns;
                let mut streams =
                    [Stream { base: layout.base, offsets: layout.offsets }; MOST_FACTORS + MOST_LEAVES];
                for operation in &segment.operations {
                    let factors = usize::from(operation.factors);
                    let (own, later) = operands.split_at(factors + 1);
                    operands = later;
                    self.find_streams(layout, own, &mut streams);
                    let sum = match (factors, operation.leaves) {
                        (_, 0) => {
                            self.store_product(columns, &streams, own[MOST_FACTORS]);
                            continue;
                        }
                        (0, _) => self.sum_over_columns::<0, 1>(columns, &streams, [weight]),
                        (1, _) => self.sum_over_columns::<1, 1>(columns, &streams, [weight]),
                        (2, _) => self.sum_over_columns::<2, 1>(columns, &streams, [weight]),
                        _ => self.sum_over_columns::<MOST_FACTORS, 1>(columns, &streams, [weight]),
                    };
                    for (moment, vector) in self.moments[term].iter_mut().zip(sum) {
                        *moment += vector;
                    }
                    term += 1;
                }
            },
        );
    }

    /// Adds weight·(the sum of a segment of this scheme over the columns), for a weight of ±1 or ±2.
    #[inline(never)]
    pub(crate) fn run(&mut self, segment: &Segment, layout: &RowLayout, weight: f64) {
        self.check(segment, layout);
        self.prime.simd.vectorize(
            #[inline(always)]
            || {
                let mut operands = &segment.operands[..];
                let mut coefficients = &segment.coefficients[..];
                let columns = layout.columns;
                let mut streams =
                    [Stream { base: layout.base, offsets: layout.offsets }; MOST_FACTORS + MOST_LEAVES];
                for operations in segment.operations.chunks(PLAIN_ADDITIONS) {
                    let mut sum = [f64x8::splat(self.prime.simd, 0.0); V];
                    for operation in operations {
                        let factors = usize::from(operation.factors);
                        let leaves = usize::from(operation.leaves);
                        self.find_streams(layout, &operands[..factors + leaves], &mut streams);
                        match (factors, leaves) {
                            (_, 0) => self.store_product(columns, &streams, operands[MOST_FACTORS]),
                            (0, _) => {
                                let part =
                                    self.sum_over_columns::<0, 1>(columns, &streams, [coefficients[0]]);
                                self.add_row(&mut sum, part);
                            }
                            (1, _) => self.add_any::<1>(columns, &streams, &coefficients[..leaves], &mut sum),
                            (2, _) => self.add_any::<2>(columns, &streams, &coefficients[..leaves], &mut sum),
                            _ => self.add_any::<MOST_FACTORS>(
                                columns,
                                &streams,
                                &coefficients[..leaves],
                                &mut sum,
                            ),
                        }
                        operands = &operands[factors + leaves.max(1)..];
                        coefficients = &coefficients[leaves..];
                    }
                    self.accumulate(sum, weight);
                }
                if const { MODULAR } {
                    for face in &segment.whole_faces {
                        self.add_whole(face, layout, weight);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn add_whole(&mut self, face: &WholeFace, layout: &RowLayout, weight: f64) {
        let zero = f64x8::splat(self.prime.simd, 0.0);
        let count = face.operands.len();
        let planes = count / face.forms;
        // Those of each vector are together.
        let mut rows = vec![zero; V * count];
        for column in 0..layout.columns {
            for (position, &operand) in face.operands.iter().enumerate() {
                let row = self.load(self.stream(layout, operand), column);
                for v in 0..V {
                    rows[v * count + position] = row[v];
                }
            }
            let mut sum = [zero; V];
            for (sum, rows) in sum.iter_mut().zip(rows.chunks_exact(count)).take(self.used) {
                *sum = whole::sum(self.prime, rows, planes, planes - 1, &mut &face.coefficients[..]);
            }
            self.accumulate(sum, weight);
        }
    }

    /// Knuth's two-sum finds the rounding error exactly.
    #[inline(always)]
    fn accumulate(&mut self, sum: Row<S, V>, weight: f64) {
        self.additions += 1;
        for ((total, compensation), sum) in self.total.iter_mut().zip(&mut self.compensation).zip(sum) {
            let old = *total;
            let addend = sum * weight;
            *total = old + addend;
            if MODULAR {
                *total = self.prime.reduce(*total);
            } else {
                let taken = *total - old;
                *compensation += (old - (*total - taken)) + (addend - taken);
            }
        }
    }

    #[inline(always)]
    fn reduced(&self, x: f64x8<S>) -> f64x8<S> {
        if MODULAR { self.prime.reduce(x) } else { x }
    }

    /// The rows of the operands of one operation.
    #[inline(always)]
    fn find_streams(&self, layout: &RowLayout, operands: &[Operand], streams: &mut Streams) {
        for (stream, &operand) in streams.iter_mut().zip(operands) {
            *stream = self.stream(layout, operand);
        }
    }

    #[inline(always)]
    fn stream(&self, layout: &RowLayout, operand: Operand) -> Stream {
        let number = operand.number();
        match operand.plane() {
            Some(plane) => {
                assert!(!cfg!(test) || number < layout.forms && plane < layout.planes);
                let base =
                    layout.base.wrapping_add(number * layout.form_stride + plane * layout.plane_stride);
                Stream { base, offsets: layout.offsets.wrapping_add(number * layout.offset_stride) }
            }
            None => Stream {
                base: self.temporaries[number * BATCH..][..BATCH].as_ptr().cast(),
                offsets: STEPS[V].as_ptr(),
            },
        }
    }

    #[inline(always)]
    fn load(&self, stream: Stream, column: usize) -> Row<S, V> {
        let mut row = [f64x8::splat(self.prime.simd, 0.0); V];
        for (v, vector) in row.iter_mut().enumerate() {
            // SAFETY: callers keep `column` below the layout's columns. A segment's operands name only its
            // own forms and planes, which `check` asserts that the layout has, in rows of at least V vectors.
            // A temporary stream spans `BATCH` such rows.
            let lanes = unsafe {
                &*stream.base.add(*stream.offsets.add(column) as usize + v * LANES).cast::<[f64; LANES]>()
            };
            *vector = f64x8::load_array_ref(self.prime.simd, lanes);
        }
        row
    }

    #[inline(always)]
    fn store_product(&self, columns: usize, &[a, b, c, ..]: &Streams, target: Operand) {
        let target = &self.temporaries[target.number() * BATCH..][..BATCH];
        for (column, target) in target[..columns].iter().enumerate() {
            let mut product = self.load(a, column);
            let b = self.load(b, column);
            let c = self.load(c, column);
            for v in 0..V {
                product[v] = self.reduced(self.reduced(product[v] * b[v]) * c[v]);
            }
            target.set(product);
        }
    }

    #[inline(always)]
    fn add_any<const FACTORS: usize>(
        &self,
        columns: usize,
        streams: &Streams,
        coefficients: &[f64],
        sum: &mut Row<S, V>,
    ) {
        let part = match *coefficients {
            [a] => self.sum_over_columns::<FACTORS, 1>(columns, streams, [a]),
            [a, b] => self.sum_over_columns::<FACTORS, 2>(columns, streams, [a, b]),
            [a, b, c] => self.sum_over_columns::<FACTORS, 3>(columns, streams, [a, b, c]),
            [a, b, c, d] => self.sum_over_columns::<FACTORS, MOST_LEAVES>(columns, streams, [a, b, c, d]),
            _ => unreachable!("an operation has one to four leaves"),
        };
        self.add_row(sum, part);
    }

    #[inline(always)]
    fn add_row(&self, sum: &mut Row<S, V>, part: Row<S, V>) {
        for v in 0..V {
            sum[v] += self.reduced(part[v]);
        }
    }

    /// Σ over the columns of Π factors·Σ coefficient·leaf.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "iterators in so many instances are slow to compile")]
    fn sum_over_columns<const FACTORS: usize, const LEAVES: usize>(
        &self,
        columns: usize,
        streams: &Streams,
        coefficients: [f64; LEAVES],
    ) -> Row<S, V> {
        let mut sum = [f64x8::splat(self.prime.simd, 0.0); V];
        for column in 0..columns {
            // A single coefficient waits until after the loop.
            let mut value = self.load(streams[FACTORS], column);
            for leaf in 1..LEAVES {
                let row = self.load(streams[FACTORS + leaf], column);
                for v in 0..V {
                    value[v] = row[v].mul_add(
                        coefficients[leaf],
                        if leaf == 1 { value[v] * coefficients[0] } else { value[v] },
                    );
                }
            }
            for position in 0..FACTORS {
                let row = self.load(streams[position], column);
                for v in 0..V {
                    let so_far = if position == 0 && LEAVES == 1 { value[v] } else { self.reduced(value[v]) };
                    if position + 1 == FACTORS {
                        sum[v] = row[v].mul_add(so_far, sum[v])
                    } else {
                        value[v] = row[v] * so_far
                    }
                }
            }
            if FACTORS == 0 {
                for v in 0..V {
                    sum[v] += value[v];
                }
            }
        }
        if LEAVES == 1 {
            for vector in &mut sum {
                *vector = self.reduced(*vector) * coefficients[0];
            }
        }
        sum
    }
}
