//! Prints the nanoseconds that one f64 multiply-add takes at this core's peak, the yardstick of the kernel.

use std::hint::black_box;
use std::time::Instant;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

/// Enough independent sums to hide the latency of two multiply-add units.
const CHAINS: usize = 12;
const STEPS: usize = 1_000_000;

#[inline(always)]
fn nanoseconds<S: Simd>(simd: S) -> f64 {
    let [factor, addend] = [0.999, 0.001].map(|x| S::f64s::splat(simd, black_box(x)));
    let mut sums = black_box([addend; CHAINS]);
    let started = Instant::now();
    for _ in 0..STEPS {
        for sum in &mut sums {
            *sum = sum.mul_add(factor, addend);
        }
    }
    black_box(sums);
    started.elapsed().as_secs_f64() * 1e9 / (STEPS * CHAINS * S::f64s::LEN) as f64
}

fn main() {
    let runs = (0..20).map(|_| dispatch!(Level::new(), simd => nanoseconds(simd)));
    println!("{:.5}", runs.fold(f64::INFINITY, f64::min));
}
