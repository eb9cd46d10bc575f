//! The sum of all terms of one face at one vector of points, modulo a prime, in nested loops over rows that are in the cache.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use crate::engine::simd::Divisor;

/// So many products of two factors of size at most 2^22 + 4 add up below 2^53.
const PRODUCTS: usize = 256;

/// Σ coefficient·Π_j row_j\[a_j\] over the monomials of a degree, in their order. There are at least three rows of so many
/// `planes`, one after the other. It takes the coefficients that it uses, and the result is reduced.
pub(super) fn sum<S: Simd>(
    prime: Divisor<S>,
    rows: &[f64x8<S>],
    planes: usize,
    degree: usize,
    coefficients: &mut &[f64],
) -> f64x8<S> {
    let (first, others) = rows.split_at(planes);
    prime.simd.vectorize(
        #[inline(always)]
        || {
            let mut total = f64x8::splat(prime.simd, 0.0);
            for rest in 0..=degree {
                let inner = if others.len() == 2 * planes {
                    let (own, later) = coefficients.split_at(rest + 1);
                    *coefficients = later;
                    convolution(prime, &others[..=rest], &others[planes..], own)
                } else {
                    sum(prime, others, planes, rest, coefficients)
                };
                total = prime.reduce(inner.mul_add(first[degree - rest], total));
            }
            total
        },
    )
}

/// The first row is read backwards.
#[inline(always)]
fn convolution<S: Simd>(
    prime: Divisor<S>,
    falling: &[f64x8<S>],
    rising: &[f64x8<S>],
    coefficients: &[f64],
) -> f64x8<S> {
    let zero = f64x8::splat(prime.simd, 0.0);
    let mut total = zero;
    for ((falling, rising), coefficients) in
        falling.rchunks(PRODUCTS).zip(rising.chunks(PRODUCTS)).zip(coefficients.chunks(PRODUCTS))
    {
        // Four sums do not wait for one another.
        let mut sums = [zero; 4];
        let (fours, last) = coefficients.as_chunks::<4>();
        let (earliest, later) = falling.as_rchunks::<4>();
        for ((a, b), c) in later.iter().rev().zip(rising.as_chunks::<4>().0).zip(fours) {
            for i in 0..4 {
                sums[i] = prime.reduce(a[3 - i] * b[i]).mul_add(c[i], sums[i]);
            }
        }
        for ((&a, &b), &coefficient) in earliest.iter().rev().zip(&rising[4 * fours.len()..]).zip(last) {
            total = prime.reduce(a * b).mul_add(coefficient, total);
        }
        total = prime.reduce((sums[0] + sums[1]) + (sums[2] + sums[3]) + total);
    }
    total
}
