//! The sums of F(Norm(I)/A) over the ideals I of each class, with one bound on all their errors.
//!
//! Values become integers in one unit, so that they add up exactly. An interval is evaluated in floats where their
//! proved error is small enough, and otherwise in balls.

use std::sync::Arc;

use libm::{exp2, log2};

use super::gamma::{Equation, Function, log_sum};
use super::ideals::{Ideals, Primes, Tally, tally};
use super::piece::{Interval, Piece, Polynomial};
use super::table::Table;
use super::tail::Tail;
use crate::arith::Int;
use crate::arith::ball::{Ball, scaled};
use crate::runtime::error::{Result, reject};
use crate::runtime::progress::Share;

/// The limit on X.
pub(super) const LONGEST_SUM: f64 = (1u64 << 40) as f64;

/// A float becomes an integer of at most so many bits, which is then shifted by at most `LARGEST_SHIFT`. With a count
/// below 2^31, a term is below 2^125.
const FLOAT_BITS: i64 = 56;
const LARGEST_SHIFT: i64 = 38;

/// A function, and log2 of the error that its sums should have together.
pub(super) type Wanted = (Function, f64);

/// The sums of one function.
pub(super) struct Sums {
    /// By the index of the class, with negligible radii.
    pub(super) by_class: Vec<Ball>,
    /// log2 of a bound on the sum of their errors, that of the tail included.
    pub(super) error: f64,
}

/// How one function is evaluated on one interval.
struct Rule<'a> {
    /// If floats will do, those of the coefficients that are needed.
    floats: Option<&'a [f64]>,
    /// A float's value in units is (value·multiplier)·2^shift.
    multiplier: f64,
    shift: u32,
    balls: &'a [Ball],
    /// In units: the error in floats, and that of the cut alone.
    float_error: f64,
    cut_error: f64,
}

impl<'a> Rule<'a> {
    fn new(polynomial: &'a Polynomial, tolerance: f64, unit: i64) -> Self {
        let terms = polynomial.tails.partition_point(|&tail| tail > tolerance).min(polynomial.floats.len());
        let in_units = |log: f64| exp2(log - unit as f64);
        let shift = (polynomial.scale - unit - FLOAT_BITS).max(0);
        let has_floats = polynomial.float_error <= tolerance && shift <= LARGEST_SHIFT;
        Self {
            floats: has_floats.then(|| &polynomial.floats[..terms]),
            multiplier: scaled(1.0, polynomial.scale - unit - shift),
            shift: shift as u32,
            balls: &polynomial.coefficients[..terms],
            float_error: in_units(polynomial.tails[terms]) + in_units(polynomial.float_error) + 1.0,
            cut_error: in_units(polynomial.tails[terms]),
        }
    }
}

/// What all threads need to evaluate the functions at a norm.
struct Evaluator<'a> {
    /// 1/A, and a float within a relative 2^−52 of it. So x is good to 2^−51, and v to 2^−46.
    reciprocal: &'a Ball,
    float_reciprocal: f64,
    unit: i64,
    first: Interval,
    /// For each interval from the first that holds a norm, a rule for each function.
    rules: Vec<Vec<Rule<'a>>>,
}

struct Totals<'a> {
    evaluator: &'a Evaluator<'a>,
    /// For each class and function, in two parts.
    words: Vec<i128>,
    large: Vec<Int>,
    /// For each function, in units. Fewer than 2^44 additions change it by less than a relative 2^−8.
    errors: Vec<f64>,
}

impl Totals<'_> {
    #[cold]
    fn add_ball(&mut self, ideals: Ideals, interval: Interval, function: usize, rule: &Rule) {
        let x = interval.centre();
        let scaled = self.evaluator.reciprocal.times(ideals.norm).shift(-x.exponent);
        let v = &scaled - &Ball::of_integer(x.numerator, -scaled.log_radius() as i64);
        let value =
            rule.balls.iter().rev().fold(Ball::ZERO, |value, coefficient| &(&value * &v) + coefficient);
        let (value, error) = value.to_fixed(self.evaluator.unit);
        self.large[ideals.class as usize * self.errors.len() + function]
            .add_product(&ideals.count.into(), &value);
        self.errors[function] += ideals.count as f64 * (error + rule.cut_error);
    }
}

impl Tally for Totals<'_> {
    #[inline]
    fn add(&mut self, ideals: Ideals) {
        let evaluator = self.evaluator;
        let (interval, v) = Interval::locate(ideals.norm as f64 * evaluator.float_reciprocal);
        for (function, rule) in
            evaluator.rules[usize::from(interval.0 - evaluator.first.0)].iter().enumerate()
        {
            let Some(floats) = rule.floats.filter(|_| ideals.count < 1 << 31) else {
                self.add_ball(ideals, interval, function, rule);
                continue;
            };
            let value = floats.iter().rev().fold(0.0, |value, coefficient| value * v + coefficient);
            let term =
                (i128::from((value * rule.multiplier) as i64) * i128::from(ideals.count)) << rule.shift;
            let place = ideals.class as usize * self.errors.len() + function;
            match self.words[place].checked_add(term) {
                Some(sum) => self.words[place] = sum,
                None => self.large[place] += Int::from(term),
            }
            self.errors[function] += ideals.count as f64 * rule.float_error;
        }
    }

    fn join(mut self, other: Self) -> Self {
        for ((sum, large), word) in self.large.iter_mut().zip(other.large).zip(other.words) {
            *sum += large + Int::from(word);
        }
        self.errors.iter_mut().zip(other.errors).for_each(|(error, other)| *error += other);
        self
    }
}

/// The sums, cut where the tails are small enough. `reciprocal` is 1/A, to at least 60 bits.
pub(super) fn sums(
    source: &dyn Primes,
    equation: Equation,
    reciprocal: &Ball,
    wanted: &[Wanted],
    progress: &Share,
) -> Result<Vec<Sums>> {
    let tail = Tail::new(equation, source)?;
    let cut =
        wanted.iter().map(|&(function, tolerance)| tail.cut(function, tolerance - 0.5)).fold(1.0, f64::max);
    if cut >= LONGEST_SUM {
        reject!("the analytic engine would need the ideals up to the norm {cut:.1e}, past its limit of 2^40");
    }
    let mut sums = partial_sums(source, equation, reciprocal, wanted, cut as u64, progress)?;
    for (sums, &(function, _)) in sums.iter_mut().zip(wanted) {
        sums.error = log_sum(sums.error, tail.past(function, cut as u64));
    }
    Ok(sums)
}

/// The sums over the norms up to `cut`.
pub(super) fn partial_sums(
    source: &dyn Primes,
    equation: Equation,
    reciprocal: &Ball,
    wanted: &[Wanted],
    cut: u64,
    progress: &Share,
) -> Result<Vec<Sums>> {
    let float_reciprocal = reciprocal.to_f64(0);
    let intervals = intervals(float_reciprocal, cut);
    // Each interval gets an equal part of a quarter of the error, and is expected to hold two ideals for each norm.
    let part = |log_norms: f64| -3.0 - log2(intervals.len() as f64) - log_norms.max(0.0);
    let finest =
        wanted.iter().map(|(_, tolerance)| *tolerance).fold(f64::INFINITY, f64::min) + part(log2(cut as f64));
    let pieces: Vec<Arc<Piece>> = Table::shared(equation.gamma, finest).pieces(&intervals);

    let first = intervals[0];
    let unit = finest.floor() as i64;
    let mut evaluator = Evaluator { reciprocal, float_reciprocal, unit, first, rules: Vec::new() };
    for (interval, piece) in intervals.iter().zip(&pieces) {
        let own = part(equation.log_scale + interval.centre().exponent as f64 + 1.0);
        evaluator.rules.resize_with(usize::from(interval.0 - first.0), Vec::new);
        evaluator.rules.push(
            wanted
                .iter()
                .map(|&(function, tolerance)| Rule::new(&piece[function], tolerance + own, unit))
                .collect(),
        );
    }
    let places = source.group().order() as usize * wanted.len();
    let empty = || Totals {
        evaluator: &evaluator,
        words: vec![0; places],
        large: vec![Int::ZERO; places],
        errors: vec![0.0; wanted.len()],
    };
    let totals = tally(source, cut, empty, progress)?;
    tracing::debug!(cut, intervals = intervals.len(), unit, "analytic sums");

    let sums_of = |function: usize| {
        let ball = |place: usize| {
            Ball::of_integer(&totals.large[place] + Int::from(totals.words[place]), 16).shift(unit)
        };
        let by_class = (function..places).step_by(wanted.len()).map(ball).collect();
        Sums { by_class, error: log2(1.01 * totals.errors[function]) + unit as f64 }
    };
    Ok((0..wanted.len()).map(sums_of).collect())
}

/// The intervals that hold a norm up to `cut`. From the norm 32 on, all do.
fn intervals(reciprocal: f64, cut: u64) -> Vec<Interval> {
    let of = |norm: u64| Interval::locate(norm as f64 * reciprocal).0;
    let mut intervals: Vec<Interval> =
        (1..cut.min(32)).map(of).chain((of(cut.min(32)).0..=of(cut).0).map(Interval)).collect();
    intervals.dedup();
    intervals
}
