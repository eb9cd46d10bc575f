//! The time and memory of the analytic engine.
//! The constants are fitted, on one core with AVX-512, to the cases of `scripts/check_estimates.py`.

use libm::{exp2, log2, sqrt};

use super::gamma::{Equation, Gamma};
use super::sums::LONGEST_SUM;
use super::tail::guess_cut;
use super::traces::{PRIME_LIMIT, narrow_limit};
use super::{euler, tolerances};
use crate::engine::{Cost, JobSize};
use crate::runtime::error::{Result, reject};

/// The bits that floats give.
const FLOAT_BITS: f64 = 40.0;

/// The primes up to x, over x/log2 x.
const PRIME_DENSITY: f64 = 1.6;

/// An operation on balls: in all, and for each word beside their products.
const BALL_NANOSECONDS: f64 = 70.0;
const WORD_NANOSECONDS: f64 = 10.0;

/// Splitting one p, for each of its bits: in all, and times n². Vectors make that so many times as fast.
const SPLITTING_NANOSECONDS: f64 = 100.0;
const SPLITTING_PRODUCT_NANOSECONDS: f64 = 6.0;
const VECTOR_GAIN: f64 = 20.0;

/// The primes that any way needs: split one by one for a sum and for a product, and with their ray classes.
const FIRST_PRIMES_OF_A_SUM: f64 = 60.0;
const FIRST_PRIMES_OF_A_PRODUCT: f64 = 20.0;
const FIRST_CLASSES: f64 = 30.0;

/// The bits that a sum, and a transform, carry beyond the result.
const SUM_GUARD_BITS: f64 = 10.0;
const TRANSFORM_GUARD_BITS: f64 = 96.0;

/// The tolerance is so many bits below the spacing of the values.
const SPARE_BITS: f64 = 9.0;

/// The pieces for each doubling of the norm. Their degree is the bits, with so many more, over the bits of a term.
const PIECES_IN_AN_OCTAVE: f64 = 5.0;
const PIECE_GUARD_BITS: f64 = 50.0;
const TERM_BITS: f64 = 3.0;

/// The poles in a series, over x^(2/n).
const POLES_RATE: f64 = 4.0;

/// The operations on balls: for a term of a piece, in all and times n; for a bit of the constants, times n; for an ideal and a
/// term; for an Euler factor; and for a character and a step of the transform.
const PIECE_OPERATIONS: f64 = 20.0;
const PIECE_DEGREE_OPERATIONS: f64 = 4.0;
const CONSTANT_OPERATIONS: f64 = 4.0;
const IDEAL_OPERATIONS: f64 = 0.13;
const FACTOR_OPERATIONS: f64 = 5.0;
const TRANSFORM_OPERATIONS: f64 = 40.0;

/// The steps of a transform, beside the root of the group's exponent.
const TRANSFORM_STEPS: f64 = 4.0;

/// Starting a sum or a product, and one function at one ideal in floats.
const START_NANOSECONDS: f64 = 1e5;
const IDEAL_NANOSECONDS: f64 = 6.0;

/// The ray class of a prime: in all, times n³, times n⁵, and for each unit of the regulator.
const CLASS_NANOSECONDS: f64 = 9e3;
const CLASS_CUBIC_NANOSECONDS: f64 = 120.0;
const CLASS_QUINTIC_NANOSECONDS: f64 = 4.0;
const GENERATOR_NANOSECONDS: f64 = 12.0;

/// All conductors of a modulus, over the largest.
const CONDUCTORS_SHARE: f64 = 1.2;

const START_BYTES: f64 = 3e6;
const BALL_BYTES: f64 = 100.0;
const SIEVE_BYTES: f64 = 50.0;
const CLASS_BYTES: f64 = 1500.0;

/// A prime whose generator is kept, and the norm up to which it is.
const GENERATOR_BYTES: f64 = 400.0;
const KEPT_NORM: f64 = 1e6;

/// The functions of a piece.
const FUNCTIONS: f64 = 5.0;

/// A sum over the ideals up to some norm.
struct Sum {
    cut: f64,
    /// The time of the tables, which other fields share, and the rest.
    tables: f64,
    nanoseconds: f64,
    bytes: f64,
}

fn primes(cut: f64) -> f64 {
    PRIME_DENSITY * cut / log2(cut + 2.0)
}

/// One operation on balls.
fn operation(bits: f64) -> f64 {
    let words = bits.max(0.0) / 64.0;
    BALL_NANOSECONDS + WORD_NANOSECONDS * words + words * sqrt(words)
}

/// The degrees of the primes over one p, without vectors.
fn splitting(degree: usize, cut: f64) -> f64 {
    log2(cut + 2.0) * (SPLITTING_NANOSECONDS + SPLITTING_PRODUCT_NANOSECONDS * (degree * degree) as f64)
}

fn smoothed(equation: Equation, tolerance: f64, functions: f64) -> Sum {
    let n = equation.gamma.degree as f64;
    let cut = exp2(guess_cut(equation, tolerance));
    let bits = (equation.log_main_term() - tolerance).max(0.0) + SUM_GUARD_BITS;
    let by_power = exp2((bits - FLOAT_BITS + log2(cut)) / (equation.gamma.k as f64 + 1.0));
    let in_balls =
        if bits < FLOAT_BITS { 0.0 } else { exp2(guess_cut(equation, tolerance + FLOAT_BITS)).min(by_power) };
    let pieces = PIECES_IN_AN_OCTAVE * log2(cut + 2.0);
    let degree = (bits + PIECE_GUARD_BITS) / TERM_BITS;
    let poles = POLES_RATE * exp2(2.0 * (log2(cut) - equation.log_scale) / n);
    let tables = pieces
        * (n * (n + 2.0) * poles + (PIECE_DEGREE_OPERATIONS * n + PIECE_OPERATIONS) * degree)
        * operation(bits)
        / 2.0
        + CONSTANT_OPERATIONS * n * bits * operation(3.0 * bits);
    Sum {
        cut,
        tables,
        nanoseconds: START_NANOSECONDS
            + functions * (IDEAL_NANOSECONDS * cut + IDEAL_OPERATIONS * in_balls * degree * operation(bits)),
        bytes: (FUNCTIONS * pieces * degree + n * (n + 2.0) * poles) * (BALL_BYTES + bits / 8.0)
            + SIEVE_BYTES * sqrt(cut)
            + START_BYTES,
    }
}

/// The smoothed sum of a character whose primes are found by their traces.
fn by_traces(equation: Equation, tolerance: f64) -> Sum {
    let degree = equation.gamma.degree;
    let sum = smoothed(equation, tolerance, 2.0);
    let one = splitting(degree, sum.cut);
    let in_lanes = sum.cut.min(PRIME_LIMIT as f64);
    let digits = if sum.cut < narrow_limit(degree) as f64 { 1.0 } else { 2.0 };
    let traces = primes(in_lanes) * digits * one / VECTOR_GAIN + (primes(sum.cut) - primes(in_lanes)) * one;
    Sum { nanoseconds: sum.nanoseconds + traces + FIRST_PRIMES_OF_A_SUM * one, ..sum }
}

fn product(equation: Equation, tolerance: f64) -> Sum {
    let Gamma { degree, k } = equation.gamma;
    let bits = equation.log_main_term() - tolerance;
    // At k = 0 it does not converge.
    let cut = if k == 0 { 1e100 } else { euler::cut(degree, k, bits).min(1e100) };
    let each = splitting(degree, cut) + FACTOR_OPERATIONS * operation(bits);
    Sum {
        cut,
        tables: 0.0,
        nanoseconds: START_NANOSECONDS + (primes(cut) + FIRST_PRIMES_OF_A_PRODUCT) * each,
        bytes: START_BYTES,
    }
}

/// Whether the Euler product is the cheaper way, when so many fields share the tables.
pub(super) fn prefers_product(equation: Equation, tolerance: f64, sharing: f64) -> bool {
    let sum = by_traces(equation, tolerance);
    product(equation, tolerance).nanoseconds < sum.nanoseconds + sum.tables / sharing
}

/// The ray class of one prime.
fn ray_class(degree: usize) -> f64 {
    let n = degree as f64;
    CLASS_NANOSECONDS + CLASS_CUBIC_NANOSECONDS * n * n * n + CLASS_QUINTIC_NANOSECONDS * n * n * n * n * n
}

/// Those of the primes up to a norm.
fn classes(degree: usize, cut: f64) -> f64 {
    (primes(cut) + FIRST_CLASSES) * ray_class(degree)
}

/// The two ways to so many real ray class characters: their Euler products, and the smoothed sums.
fn ways(equation: Equation, tolerance: f64, characters: f64) -> [Sum; 2] {
    let each = product(equation, tolerance);
    [Sum { nanoseconds: characters * each.nanoseconds, ..each }, smoothed(equation, tolerance, 2.0)]
}

pub(super) fn prefers_products(equation: Equation, tolerance: f64, characters: f64) -> bool {
    let time = |sum: Sum| sum.nanoseconds + sum.tables + classes(equation.gamma.degree, sum.cut);
    let [products, sums] = ways(equation, tolerance, characters).map(time);
    products < sums
}

/// About the tolerance on Λ(−k) that so many characters need.
fn tolerance(equation: Equation, characters: f64, least: f64) -> f64 {
    -SPARE_BITS - log2(characters * least * (equation.gamma.k + 1) as f64) - equation.log_factor()
}

fn within_limit(sum: Sum) -> Result<Sum> {
    if sum.cut >= LONGEST_SUM {
        reject!(
            "the analytic engine would need the ideals up to the norm {:.1e}, past its limit of 2^40",
            sum.cut
        );
    }
    Ok(sum)
}

/// The cost of one real character whose primes need no generators.
pub(super) fn of_real(equation: Equation, sharing: f64) -> Result<Cost> {
    let tolerance = tolerance(equation, 1.0, 1.0);
    let way = if prefers_product(equation, tolerance, sharing) { product } else { by_traces };
    let sum = within_limit(way(equation, tolerance))?;
    Ok(Cost { per_field: 0.0, per_k: sum.tables / sharing, per_job: sum.nanoseconds, bytes: sum.bytes })
}

fn has_only_the_trivial_character(job: &JobSize) -> bool {
    job.k % 2 == 1 && job.characters == 1.0
}

fn transforms(job: &JobSize, bits: f64) -> f64 {
    job.characters * (TRANSFORM_STEPS + job.radix) * TRANSFORM_OPERATIONS * operation(bits)
}

/// What `estimate` asks for the job however short its sums are.
pub(super) fn least_nanoseconds(job: &JobSize) -> f64 {
    let is_plain = job.vanishes() || has_only_the_trivial_character(job);
    job.of_zeros().per_job
        + if is_plain { 0.0 } else { FIRST_CLASSES * ray_class(job.field.degree) + transforms(job, 0.0) }
}

pub(super) fn estimate(job: &JobSize) -> Result<Cost> {
    if job.vanishes() {
        return Ok(job.of_zeros());
    }
    let gamma = Gamma { degree: job.field.degree, k: job.k };
    let log_discriminant = log2(job.field.discriminant as f64);
    if has_only_the_trivial_character(job) {
        let cost = of_real(Equation::new(gamma, log_discriminant), 1.0)?;
        let zeros = job.of_zeros();
        return Ok(Cost { per_job: cost.per_job + zeros.per_job, bytes: cost.bytes + zeros.bytes, ..cost });
    }
    let equation = Equation::new(gamma, log_discriminant + log2(job.norm as f64));
    let tolerance = tolerance(equation, job.characters, job.least as f64);
    let [products, sums] = ways(equation, tolerance, job.characters);
    let sum = within_limit(if job.exponent > 2.0 && job.characters > 1.0 {
        smoothed(equation, tolerances::of_complex(equation, tolerance)[2].1, 4.0)
    } else if prefers_products(equation, tolerance, job.characters) {
        products
    } else {
        sums
    })?;
    let bits = equation.log_main_term() - tolerance + TRANSFORM_GUARD_BITS;
    // The generator of a prime grows with the regulator.
    let generators = primes(sum.cut) * GENERATOR_NANOSECONDS * job.field.volume / job.field.class_number;
    Ok(Cost {
        per_field: 0.0,
        per_k: sum.tables,
        per_job: job.of_zeros().per_job
            + CONDUCTORS_SHARE
                * (sum.nanoseconds + classes(gamma.degree, sum.cut) + generators + transforms(job, bits)),
        bytes: sum.bytes
            + GENERATOR_BYTES * primes(sum.cut.min(KEPT_NORM))
            + job.order * (CLASS_BYTES + 2.0 * bits),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{FieldSize, Scope};

    #[test]
    fn no_estimate_is_below_the_quick_bound() {
        for (degree, k) in (1..=7).flat_map(|degree| [0, 1, 2, 9].map(|k| (degree, k))) {
            for least in [1u64, 2, 7, 30] {
                let field = FieldSize::guess(degree, 10u64.pow(degree as u32 - 1));
                let job = JobSize::guess(field, k, least.pow(degree as u32), least, Scope::All);
                assert!(estimate(&job).map_or(true, |cost| cost.per_job >= least_nanoseconds(&job)));
            }
        }
    }
}
