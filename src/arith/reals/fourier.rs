//! The Fourier transform of balls on a finite abelian group by Cooley and Tukey's method.

use rayon::prelude::*;

use super::ball::Ball;
use super::complex::Complex;
use super::constants::turn;
use crate::arith::abelian::AbelianGroup;
use crate::arith::factor::factor;

/// The products that are worth a task.
const PRODUCTS_IN_A_TASK: usize = 1000;

pub(crate) struct Fourier<'a> {
    group: &'a AbelianGroup,
    /// The powers of exp(2πi/exponent). An exponent of 1 or 2 needs none.
    roots: Vec<Complex>,
}

impl<'a> Fourier<'a> {
    pub(crate) fn new(group: &'a AbelianGroup, bits: i64) -> Self {
        let order = group.exponent();
        let mut roots = Vec::new();
        if order > 2 {
            // The radius of the j-th power is about j times the first one's, and up to e^2π more.
            let bits = bits + i64::from(order.ilog2()) + 12;
            let [real, imaginary] = turn(order, bits);
            let first = Complex { real, imaginary };
            let one = Complex::of_real(Ball::of_integer(1, bits));
            roots.extend(
                std::iter::successors(Some(one), |power| Some(power.times(&first))).take(order as usize),
            );
        }
        Self { group, roots }
    }

    /// Σ_c χ_j(c)·values_c for each j, where χ_j(c) = exp(2πi·Σ j_t·c_t/d_t). Both are listed by index.
    pub(crate) fn transform(&self, mut values: Vec<Complex>) -> Vec<Complex> {
        for &length in &self.group.invariants {
            let grain = PRODUCTS_IN_A_TASK.div_ceil(length as usize);
            let lines: Vec<Vec<Complex>> = values
                .par_chunks(length as usize)
                .with_min_len(grain)
                .map(|line| self.cyclic(line))
                .collect();
            // The axis that is done becomes the slowest, so that the next one runs fastest.
            values =
                (0..length as usize).flat_map(|j| lines.iter().map(move |line| line[j].clone())).collect();
        }
        values
    }

    fn cyclic(&self, values: &[Complex]) -> Vec<Complex> {
        let length = values.len();
        let Some(radix) = factor(length as u64).first().map(|(p, _)| *p as usize) else {
            return values.to_vec();
        };
        let part = |r: usize| self.cyclic(&values[r..].iter().step_by(radix).cloned().collect::<Vec<_>>());
        let parts: Vec<Vec<Complex>> = (0..radix).map(part).collect();
        let entry = |j: usize| {
            let term = |(r, part): (usize, &Vec<Complex>)| {
                self.rotated(&part[j % part.len()], r * j % length, length)
            };
            parts.iter().enumerate().map(term).reduce(|a, b| a.plus(&b)).unwrap_or(Complex::ZERO)
        };
        if length * radix < PRODUCTS_IN_A_TASK {
            return (0..length).map(entry).collect();
        }
        (0..length).into_par_iter().map(entry).collect()
    }

    /// value·exp(2πi·power/length)
    fn rotated(&self, value: &Complex, power: usize, length: usize) -> Complex {
        match power {
            0 => value.clone(),
            _ if 2 * power == length => value.map(|part| -part),
            _ => value.times(&self.roots[self.roots.len() / length * power]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn agrees_with_the_plain_sum() {
        let mut random = Random::new(22);
        for invariants in [vec![], vec![2, 2], vec![37], vec![12, 6, 2]] {
            let group = AbelianGroup { invariants };
            let values: Vec<i64> = (0..group.order()).map(|_| random.signed(99)).collect();
            let balls = values.iter().map(|&x| Complex::of_real(Ball::of_integer(x, 80))).collect();
            for (j, found) in Fourier::new(&group, 80).transform(balls).iter().enumerate() {
                let angle = |c: usize| {
                    group.pairing(&group.element(j), &group.element(c)) as f64 * std::f64::consts::TAU
                        / group.exponent() as f64
                };
                let plain = |part: fn(f64) -> f64| {
                    (0..values.len()).map(|c| values[c] as f64 * part(angle(c))).sum::<f64>()
                };
                assert!((found.real.to_f64(0) - plain(f64::cos)).abs() < 1e-9);
                assert!((found.imaginary.to_f64(0) - plain(f64::sin)).abs() < 1e-9);
                assert!(found.real.log_radius() < -55.0);
            }
        }
    }
}
