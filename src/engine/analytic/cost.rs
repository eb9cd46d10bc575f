//! The time and memory of the analytic engine. The constants were fitted on one core with AVX-512.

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

/// A sum over the ideals up to some norm.
struct Sum {
    cut: f64,
    /// The time of the tables, which other fields share, and the rest.
    tables: f64,
    nanoseconds: f64,
    bytes: f64,
}

fn primes(cut: f64) -> f64 {
    1.6 * cut / log2(cut + 2.0)
}

/// One operation on balls.
fn operation(bits: f64) -> f64 {
    let words = bits.max(0.0) / 64.0;
    70.0 + 10.0 * words + words * sqrt(words)
}

/// The degrees of the primes over one p, without vectors.
fn splitting(degree: usize, cut: f64) -> f64 {
    log2(cut + 2.0) * (100.0 + 6.0 * (degree * degree) as f64)
}

fn smoothed(equation: Equation, tolerance: f64, functions: f64) -> Sum {
    let n = equation.gamma.degree as f64;
    let cut = exp2(guess_cut(equation, tolerance));
    let bits = (equation.log_main_term() - tolerance).max(0.0) + 10.0;
    let by_power = exp2((bits - FLOAT_BITS + log2(cut)) / (equation.gamma.k as f64 + 1.0));
    let in_balls =
        if bits < FLOAT_BITS { 0.0 } else { exp2(guess_cut(equation, tolerance + FLOAT_BITS)).min(by_power) };
    let pieces = 5.0 * log2(cut + 2.0);
    let degree = (bits + 50.0) / 3.0;
    let poles = 4.0 * exp2(2.0 * (log2(cut) - equation.log_scale) / n);
    let tables = pieces * (n * (n + 2.0) * poles + (4.0 * n + 20.0) * degree) * operation(bits) / 2.0
        + 4.0 * n * bits * operation(3.0 * bits);
    Sum {
        cut,
        tables,
        nanoseconds: 1e5 + functions * (6.0 * cut + 0.13 * in_balls * degree * operation(bits)),
        bytes: (5.0 * pieces * degree + n * (n + 2.0) * poles) * (100.0 + bits / 8.0)
            + 50.0 * sqrt(cut)
            + 3e6,
    }
}

/// The smoothed sum of a character whose primes are found by their traces.
fn by_traces(equation: Equation, tolerance: f64) -> Sum {
    let degree = equation.gamma.degree;
    let sum = smoothed(equation, tolerance, 2.0);
    let one = splitting(degree, sum.cut);
    let in_lanes = sum.cut.min(PRIME_LIMIT as f64);
    let digits = if sum.cut < narrow_limit(degree) as f64 { 1.0 } else { 2.0 };
    let traces = primes(in_lanes) * digits * one / 20.0 + (primes(sum.cut) - primes(in_lanes)) * one;
    Sum { nanoseconds: sum.nanoseconds + traces + 60.0 * one, ..sum }
}

fn product(equation: Equation, tolerance: f64) -> Sum {
    let Gamma { degree, k } = equation.gamma;
    let bits = equation.log_main_term() - tolerance;
    // At k = 0 it does not converge.
    let cut = if k == 0 { 1e100 } else { euler::cut(degree, k, bits).min(1e100) };
    let each = splitting(degree, cut) + 5.0 * operation(bits);
    Sum { cut, tables: 0.0, nanoseconds: 1e5 + (primes(cut) + 20.0) * each, bytes: 3e6 }
}

/// Whether the Euler product is the cheaper way, when so many fields share the tables.
pub(super) fn prefers_product(equation: Equation, tolerance: f64, sharing: f64) -> bool {
    let sum = by_traces(equation, tolerance);
    product(equation, tolerance).nanoseconds < sum.nanoseconds + sum.tables / sharing
}

/// The ray class of one prime.
fn ray_class(degree: usize) -> f64 {
    let n = degree as f64;
    9e3 + 120.0 * n * n * n + 4.0 * n * n * n * n * n
}

/// Those of the primes up to a norm.
fn classes(degree: usize, cut: f64) -> f64 {
    (primes(cut) + 30.0) * ray_class(degree)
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
    -9.0 - log2(characters * least * (equation.gamma.k + 1) as f64) - equation.log_factor()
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
    2.0 * job.characters * (4.0 + sqrt(job.exponent)) * 20.0 * operation(bits)
}

/// What `estimate` asks for the job however short its sums are.
pub(super) fn least_nanoseconds(job: &JobSize) -> f64 {
    let is_plain = job.vanishes() || has_only_the_trivial_character(job);
    job.of_zeros().per_job
        + if is_plain { 0.0 } else { 30.0 * ray_class(job.field.degree) + transforms(job, 0.0) }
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
    let bits = equation.log_main_term() - tolerance + 96.0;
    // The generator of a prime grows with the regulator.
    let generators = primes(sum.cut) * 12.0 * job.field.volume / job.field.class_number;
    Ok(Cost {
        per_field: 0.0,
        per_k: sum.tables,
        per_job: job.of_zeros().per_job
            + 1.2 * (sum.nanoseconds + classes(gamma.degree, sum.cut) + generators + transforms(job, bits)),
        bytes: sum.bytes + 400.0 * primes(sum.cut.min(1e6)) + job.order * (1500.0 + 2.0 * bits),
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
