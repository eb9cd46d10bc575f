//! The complex roots of a monic polynomial with no repeated factor, by the iteration of Weierstrass.
//!
//! It replaces each z_i by z_i − W_i, with W_i = F(z_i)/Π_{j≠i} (z_i − z_j). Discs of the radii d·|W_i| around the z_i that do
//! not meet hold one root each, where d is the degree. In balls that is a proof.

use num_complex::Complex64;

use super::ball::Ball;
use super::complex::Complex;
use crate::arith::{Int, Poly};

const FLOAT_STEPS: usize = 300;
const STEPS: usize = 3000;

/// About so many bits of a root in floats are right, unless another root is near.
pub(super) const LIKELY_BITS: i64 = 44;

/// Balls of a radius below 2^−bits that hold one root each, unless the iteration does not settle.
pub(crate) fn complex_roots(poly: &Poly, bits: i64) -> Option<Vec<Complex>> {
    let degree = poly.degree();
    let mut working = bits + 64 + poly.height_bits() as i64;
    let mut points: Vec<Complex> = suggested(poly).iter().map(complex_of).collect();
    for _ in 0..STEPS {
        points = points
            .iter()
            .map(|z| z.map(|part| Ball::of_integer(part.to_fixed(-working).0, 0).shift(-working)))
            .collect();
        let corrections: Option<Vec<Complex>> =
            (0..degree).map(|i| correction(poly, &points, i, working)).collect();
        let Some(corrections) = corrections else {
            working += 64;
            continue;
        };
        let radius =
            corrections.iter().map(Complex::log_size).fold(f64::MIN, f64::max) + (degree as f64).log2() + 1.0;
        let roots: Vec<Complex> = points.iter().map(|z| z.map(|part| part.widened(radius))).collect();
        if radius < -bits as f64 - 1.0
            && (0..degree).all(|i| (0..i).all(|j| !roots[i].minus(&roots[j]).holds_zero()))
        {
            return Some(roots);
        }
        // Close roots need more bits before the corrections can get any smaller.
        working += if corrections.iter().all(Complex::holds_zero) { 64 } else { 0 };
        points = points.iter().zip(&corrections).map(|(z, correction)| z.minus(correction)).collect();
    }
    None
}

/// Balls that probably hold the roots. Nothing is proved of them.
pub(super) fn likely_roots(poly: &Poly) -> Vec<Complex> {
    let widened = |z: Complex| z.map(|part| part.widened(z.log_size() - LIKELY_BITS as f64));
    suggested(poly).iter().map(complex_of).map(widened).collect()
}

fn correction(poly: &Poly, points: &[Complex], i: usize, bits: i64) -> Option<Complex> {
    let constant = |c: &Int| Complex::of_real(Ball::of_integer(c.clone(), bits));
    let value =
        poly.coefficients().iter().rev().map(constant).reduce(|value, c| value.times(&points[i]).plus(&c))?;
    let differences = (0..points.len()).filter(|&j| j != i).map(|j| points[i].minus(&points[j]));
    Some(value.times(&differences.fold(constant(&Int::ONE), |a, b| a.times(&b)).reciprocal()?))
}

fn complex_of(z: &Complex64) -> Complex {
    Complex { real: ball_of(z.re), imaginary: ball_of(z.im) }
}

fn ball_of(x: f64) -> Ball {
    let (mantissa, exponent) = libm::frexp(x);
    Ball::of_integer((mantissa * (1u64 << 53) as f64) as i64, 0).shift(i64::from(exponent) - 53)
}

/// The same iteration in floats, from points on a circle, for as long as floats suffice.
fn suggested(poly: &Poly) -> Vec<Complex64> {
    let degree = poly.degree();
    let coefficients = poly.coefficients().iter().rev().map(Int::to_f64).collect::<Vec<_>>();
    let radius = (1..=degree).map(|i| coefficients[i].abs().powf(1.0 / i as f64)).fold(1.0, f64::max);
    let start =
        |i: usize| Complex64::from_polar(radius, std::f64::consts::TAU * (i as f64 + 0.37) / degree as f64);
    let mut points: Vec<Complex64> = (0..degree).map(start).collect();
    for _ in 0..FLOAT_STEPS {
        let mut is_settled = true;
        for i in 0..degree {
            let value = coefficients.iter().fold(Complex64::ZERO, |value, c| value * points[i] + c);
            let correction = (0..degree).filter(|&j| j != i).fold(value, |w, j| w / (points[i] - points[j]));
            let next = points[i] - correction;
            if !next.is_finite() || (0..degree).any(|j| j != i && points[j] == next) {
                return points;
            }
            points[i] = next;
            is_settled = is_settled && correction.norm() < 1e-13 * next.norm();
        }
        if is_settled {
            break;
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::reals::ball::Rounded;

    #[test]
    fn finds_roots_that_floats_cannot_tell_apart() {
        // (x − 10^20)² + 1 and (x − 10^20)² + 4
        let centre = Int::from(10).pow(20);
        let quadratic =
            |c: i64| Poly::new(vec![centre.pow(2) + Int::from(c), Int::from(-2) * &centre, Int::ONE]);
        let roots = complex_roots(&quadratic(1).times(&quadratic(4)), 50).unwrap();
        for height in [-2, -1, 1, 2] {
            assert!(roots.iter().any(|z| z.imaginary.rounded() == Rounded::Integer(height.into())));
        }
        assert!(roots.iter().all(|z| z.real.rounded() == Rounded::Integer(centre.clone())));
    }
}
