//! Real balls: a midpoint and a proved radius. Every operation gives a ball that holds all possible results.
//!
//! No precision is passed around. A midpoint keeps about `GUARD_BITS` bits below its radius and drops the rest, so
//! the precision of a result follows from that of the inputs.

use std::ops::{Add, Mul, Neg, Sub};

use crate::arith::Int;

/// A radius is about 2^GUARD_BITS units of the midpoint's last place.
const GUARD_BITS: i64 = 24;

/// Covers the roundings of the few float operations that make one radius: each is below 2^−52.
const UPWARD: f64 = 1.0 + 1e-12;

/// (middle ± radius)·2^exponent, with 1 ≤ radius < 2^31.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    middle: Int,
    radius: f64,
    exponent: i64,
}

/// What a ball says of the integer that it should hold.
#[derive(Debug, PartialEq)]
pub(crate) enum Rounded {
    Integer(Int),
    NoInteger,
    /// The radius is 1/4 or more.
    TooWide,
}

/// x·2^bits, rounded down.
pub(crate) fn shifted(x: &Int, bits: i64) -> Int {
    match bits {
        _ if x.is_zero() => Int::ZERO,
        0.. => x << bits as u64,
        _ => x >> bits.unsigned_abs().min(x.bits() + 1),
    }
}

/// x·2^bits. Where that underflows, the callers add a term that is larger than what is lost.
pub(crate) fn scaled(x: f64, bits: i64) -> f64 {
    libm::scalbn(x, bits.clamp(-4000, 4000) as i32)
}

/// (m, e) with x = m·2^e·(1 ± 2^−52), and |m| ≤ 2^62.
fn leading(x: &Int) -> (f64, i64) {
    match x.bits().saturating_sub(62) {
        0 => (x.to_f64(), 0),
        excess => ((x >> excess).to_f64(), excess as i64),
    }
}

/// log2 |x|, to a relative 2^−50.
pub(crate) fn log2(x: &Int) -> f64 {
    let (mantissa, exponent) = leading(x);
    libm::log2(mantissa.abs()) + exponent as f64
}

impl Ball {
    /// Zero, with a radius far below any other.
    pub(crate) const ZERO: Self = Self { middle: Int::ZERO, radius: 1.0, exponent: -(1 << 40) };

    /// (middle ± radius·2^scale)·2^exponent, for a radius that is positive.
    fn new(middle: Int, radius: f64, scale: i64, exponent: i64) -> Self {
        let excess = scale + i64::from(libm::ilogb(radius)) - GUARD_BITS;
        if excess.abs() <= 4 {
            return Self { middle, radius: scaled(radius, scale) * UPWARD, exponent };
        }
        let radius = scaled(radius, scale - excess) * UPWARD + 1.0;
        Self { middle: shifted(&middle, -excess), radius, exponent: exponent + excess }
    }

    /// x ± 2^−bits
    pub(crate) fn of_integer(x: impl Into<Int>, bits: i64) -> Self {
        Self::new(x.into(), 1.0, -bits, 0)
    }

    /// The ball made wider by 2^error. The error may come from float functions: it is raised by 2^−10.
    pub(crate) fn widened(&self, error: f64) -> Self {
        let error = error.max(Self::ZERO.exponent as f64) + 1e-3;
        let exponent = error.floor() as i64 - GUARD_BITS;
        self + &Self { middle: Int::ZERO, radius: libm::exp2(error - exponent as f64), exponent }
    }

    /// Times 2^bits.
    pub(crate) fn shift(mut self, bits: i64) -> Self {
        self.exponent += bits;
        self
    }

    pub(crate) fn times(&self, factor: impl Into<Int>) -> Self {
        let factor = factor.into();
        if factor.is_zero() {
            return Self::ZERO;
        }
        let (size, scale) = leading(&factor);
        Self::new(&self.middle * factor, self.radius * size.abs(), scale, self.exponent)
    }

    /// Divided by an integer that is not zero.
    pub(crate) fn over(&self, divisor: impl Into<Int>) -> Self {
        let divisor = divisor.into();
        let (size, scale) = leading(&divisor);
        let bits = divisor.bits() as i64;
        let radius = scaled(self.radius / size.abs(), bits - scale) + 1.0;
        Self::new(shifted(&self.middle, bits) / divisor, radius, 0, self.exponent - bits)
    }

    /// Nothing if the ball comes near zero.
    pub(crate) fn reciprocal(&self) -> Option<Self> {
        let (size, scale) = leading(&self.middle);
        let bits = self.middle.bits() as i64;
        let size = scaled(size.abs(), scale - bits);
        let radius = scaled(self.radius, -bits);
        // |1/x − 1/m| ≤ r/(|m|·(|m| − r))
        (size > 2.0 * radius).then(|| {
            let middle = shifted(&Int::ONE, 2 * bits) / &self.middle;
            Self::new(middle, self.radius / (size * (size - radius)) + 1.0, 0, -self.exponent - 2 * bits)
        })
    }

    /// The square root of a positive number that the ball holds, if its midpoint is positive too.
    pub(crate) fn sqrt(&self) -> Self {
        // |√x − √m| ≤ r/√m, and m ≥ 2^(bits − 1) ≥ 2^(raise − 2).
        let bits = self.middle.bits() as i64;
        let raise = bits + (self.exponent - bits).rem_euclid(2);
        let root = shifted(&self.middle, raise).big().sqrt().into();
        Self::new(root, 2.0 * self.radius + 1.0, 0, (self.exponent - raise) / 2)
    }

    /// To a positive power.
    pub(crate) fn pow(&self, exponent: usize) -> Self {
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// log2 of the largest size of a number in the ball, good to the errors of `log2`.
    pub(crate) fn log_size(&self) -> f64 {
        let (size, scale) = leading(&self.middle);
        libm::log2(size.abs() + scaled(self.radius, -scale)) + (scale + self.exponent) as f64
    }

    pub(crate) fn log_radius(&self) -> f64 {
        libm::log2(self.radius) + self.exponent as f64
    }

    /// The midpoint over 2^unit, to a relative 2^−52.
    pub(crate) fn to_f64(&self, unit: i64) -> f64 {
        let (mantissa, scale) = leading(&self.middle);
        scaled(mantissa, scale + self.exponent - unit)
    }

    /// An integer, and a bound on its distance from the numbers of the ball over 2^unit.
    pub(crate) fn to_fixed(&self, unit: i64) -> (Int, f64) {
        (shifted(&self.middle, self.exponent - unit), scaled(self.radius, self.exponent - unit) + 1.0)
    }

    pub(crate) fn holds_zero(&self) -> bool {
        self.middle.abs() <= Int::from(self.radius as i64)
    }

    pub(crate) fn rounded(&self) -> Rounded {
        if scaled(self.radius, self.exponent) >= 0.25 {
            return Rounded::TooWide;
        }
        let nearest = &(shifted(&self.middle, self.exponent + 1) + Int::ONE) >> 1;
        let offset = Self { middle: &self.middle - shifted(&nearest, -self.exponent), ..*self };
        if offset.holds_zero() { Rounded::Integer(nearest) } else { Rounded::NoInteger }
    }

    /// `join` adds or subtracts the midpoints, at the coarser of the two exponents.
    fn combine(&self, other: &Self, join: impl Fn(&Int, &Int) -> Int) -> Self {
        let gap = self.exponent - other.exponent;
        let exponent = self.exponent.max(other.exponent);
        let (middle, radius) = match gap {
            0 => (join(&self.middle, &other.middle), self.radius + other.radius),
            1.. => (
                join(&self.middle, &shifted(&other.middle, -gap)),
                self.radius + scaled(other.radius, -gap) + 1.0,
            ),
            _ => (
                join(&shifted(&self.middle, gap), &other.middle),
                scaled(self.radius, gap) + other.radius + 1.0,
            ),
        };
        Self::new(middle, radius, 0, exponent)
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        self.combine(other, |a, b| a - b)
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { middle: -&self.middle, ..*self }
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: Self) -> Ball {
        let (a, a_scale) = leading(&self.middle);
        let (b, b_scale) = leading(&other.middle);
        // |a|·r_b + |b|·r_a + r_a·r_b, over 2^scale. One of the three is at least 1.
        let scale = a_scale.max(b_scale);
        let radius = scaled(a.abs() * other.radius, a_scale - scale)
            + scaled(b.abs() * self.radius, b_scale - scale)
            + scaled(self.radius * other.radius, -scale);
        Ball::new(&self.middle * &other.middle, radius, scale, self.exponent + other.exponent)
    }
}

impl std::iter::Sum for Ball {
    fn sum<I: Iterator<Item = Self>>(balls: I) -> Self {
        balls.reduce(|sum, ball| &sum + &ball).unwrap_or(Self::ZERO)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rational;
    use crate::arith::random::Random;

    fn ends(ball: &Ball) -> [Rational; 2] {
        let unit = Rational::new(
            shifted(&Int::ONE, ball.exponent.max(0)),
            shifted(&Int::ONE, -ball.exponent.min(0)),
        );
        [-1, 1].map(|side| Rational::from(&ball.middle + Int::from(side * ball.radius as i64)) * &unit)
    }

    fn holds(ball: &Ball, x: &Rational) -> bool {
        let [low, high] = ends(&Ball { radius: ball.radius.ceil(), ..ball.clone() });
        low <= *x && *x <= high
    }

    #[test]
    fn results_hold_those_of_the_ends() {
        let mut random = Random::new(21);
        let mut draw = || {
            let middle = Int::from(random.signed(1 << 40)).pow(random.below(5) as usize);
            (
                Ball::of_integer(middle, random.signed(90)).shift(random.signed(70)),
                Int::from(random.signed(1 << 50) | 1).pow(2),
            )
        };
        for _ in 0..300 {
            let ((a, integer), (b, _)) = (draw(), draw());
            for x in ends(&a) {
                assert!(holds(&a.times(integer.clone()), &(&x * &integer)));
                assert!(holds(&a.over(-&integer), &(&x / -&integer)));
                assert!(holds(&a.pow(3), &(&x * &x * &x)));
                assert!(a.reciprocal().is_none_or(|ball| holds(&ball, &x.recip())));
                if x.numer().sign() > 0 && a.middle.sign() > 0 {
                    assert!(holds(&a.sqrt().pow(2), &x));
                }
                for y in ends(&b) {
                    assert!(
                        holds(&(&a + &b), &(&x + &y))
                            && holds(&(&a - &b), &(&x - &y))
                            && holds(&(&a * &b), &(&x * &y))
                    );
                }
            }
        }
    }

    #[test]
    fn the_radius_decides_on_an_integer() {
        let third =
            |numerator: i64, error: f64| Ball::of_integer(numerator, 60).over(3).widened(error).rounded();
        assert_eq!(third(-21, -3.0), Rounded::Integer((-7).into()));
        assert_eq!(third(-22, -3.0), Rounded::NoInteger);
        assert_eq!(third(-21, -1.9), Rounded::TooWide);
        assert_eq!(Ball::ZERO.rounded(), Rounded::Integer(Int::ZERO));
    }
}
