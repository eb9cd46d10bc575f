//! The norm to Q of L(χ, −k) = Σ χ(a)·ζ_f(a, −k), by a sum over the conductor f.

use crate::arith::factor::factor;
use crate::arith::modular::{add, gcd, is_prime, mul, pow};
use crate::arith::{Int, Rational, dot, remainders};
use crate::dedekind::hurwitz::Hurwitz;
use crate::engine::Cost;
use crate::field::DirichletCharacter;
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// The primes are just above this. So 2^14 products of residues add up in 128 bits, and an order is below 2^11.
const LEAST_PRIME: u64 = 1 << 56;

/// The value of the character at one residue; finding a prime; and one product modulo it.
const RESIDUE_NANOSECONDS: f64 = 40.0;
const PRIME_NANOSECONDS: f64 = 3e4;
const PRODUCT_NANOSECONDS: f64 = 1.5;

/// The residues between two reports of progress.
const REPORT_INTERVAL: u64 = 1 << 8;

/// The character must have the parity of k + 1, or be trivial.
pub(super) fn norm(chi: &DirichletCharacter, k: usize, progress: &Share) -> Result<Rational> {
    let hurwitz = Hurwitz::new(chi.conductor, k);
    if chi.order == 1 {
        return Ok(hurwitz.value(1));
    }
    // The terms of a and f − a are equal.
    let mut sums = vec![Int::ZERO; chi.order as usize];
    let mut terms = 0u64;
    let share = progress.part(sum_nanoseconds(chi, k) / estimate(chi, k).per_job);
    chi.for_each_value(&mut |a, e| {
        sums[e as usize] += hurwitz.numerator(a);
        terms += 1;
        if terms.is_multiple_of(REPORT_INTERVAL) {
            share.advance(2.0 * REPORT_INTERVAL as f64 / chi.conductor as f64);
        }
    });
    let numerator =
        if chi.order == 2 { &sums[0] - &sums[1] } else { cyclotomic_norm(&sums, chi.degree(), progress)? };
    let degree = chi.degree();
    Ok(Rational::new(&numerator << degree as u64, hurwitz.denominator.pow(degree)))
}

/// The norm of Σ c_e·z^e, for a root of unity of the order m and the degree φ(m). There are m coefficients.
fn cyclotomic_norm(coefficients: &[Int], degree: usize, progress: &Share) -> Result<Int> {
    let m = coefficients.len() as u64;
    // By Parseval the squares of the conjugates have a mean of at most m·Σ c_e²/φ(m), which bounds their geometric mean.
    let mean = dot(coefficients, coefficients) * Int::from(m) / Int::from(degree) + Int::ONE;
    let bits = (degree as u64 * mean.bits()).div_ceil(2);
    let residue = |p: u64| {
        let is_primitive = |&z: &u64| factor(m).iter().all(|(q, _)| pow(z, m / q, p) != 1);
        let z = (2..p).map(|base| pow(base, (p - 1) / m, p)).find(is_primitive)?;
        let powers: Vec<u64> =
            std::iter::successors(Some(1), |&x| Some(mul(x, z, p))).take(m as usize).collect();
        let residues: Vec<u64> = coefficients.iter().map(|c| c.residue(p)).collect();
        let conjugate = |j: u64| {
            let exponents = std::iter::successors(Some(0), |&e| Some(add(e, j, m)));
            let terms =
                residues.iter().zip(exponents).map(|(&c, e)| u128::from(c) * u128::from(powers[e as usize]));
            (terms.sum::<u128>() % u128::from(p)) as u64
        };
        Some((1..m).filter(|&j| gcd(j, m) == 1).fold(1, |product, j| mul(product, conjugate(j), p)))
    };
    let primes = (LEAST_PRIME.div_ceil(m)..).map(|t| t * m + 1).filter(|&p| is_prime(p));
    remainders::integer(bits, primes, &residue, progress)
}

fn sum_nanoseconds(chi: &DirichletCharacter, k: usize) -> f64 {
    chi.conductor as f64 / 2.0 * (RESIDUE_NANOSECONDS + Hurwitz::nanoseconds(chi.conductor, k))
}

pub(super) fn estimate(chi: &DirichletCharacter, k: usize) -> Cost {
    let words = Hurwitz::words(chi.conductor, k);
    let degree = chi.degree() as f64;
    let primes = if chi.order > 2 { degree * (words + 0.3) + 1.0 } else { 0.0 };
    let each =
        PRIME_NANOSECONDS + PRODUCT_NANOSECONDS * (chi.order as f64 * (degree + 5.0 * words) + 5.0 * primes);
    Cost {
        per_job: Hurwitz::setup_nanoseconds(chi.conductor, k) + sum_nanoseconds(chi, k) + primes * each,
        bytes: 8.0 * words * (k as f64 + 4.0 * chi.order as f64),
        ..Cost::default()
    }
}
