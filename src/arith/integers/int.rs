//! An integer of any size that costs one machine word while it fits in one.
//!
//! Every operation tries checked `i64` arithmetic and falls back to [`BigInt`], so none overflows.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Shl, Shr, Sub, SubAssign};

use num_bigint::{BigInt, ParseBigIntError, Sign};
use num_integer::Integer;
use num_traits::{Num, One, Signed, ToPrimitive, Zero};

/// `Big` holds only values outside the range of `i64`, so equal values have equal forms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<BigInt>),
}

use Int::{Big, Small};

impl Int {
    pub(crate) const ZERO: Self = Small(0);
    pub(crate) const ONE: Self = Small(1);

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Small(value) => Cow::Owned(BigInt::from(*value)),
            Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self {
            Small(value) => Some(*value),
            Big(_) => None,
        }
    }

    pub(crate) fn to_u64(&self) -> Option<u64> {
        self.to_i64().and_then(|value| u64::try_from(value).ok())
    }

    /// The nearest float, or an infinity.
    #[inline]
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The nearest integer to a float below 2^62 in size.
    #[inline]
    pub(crate) fn round_from(value: f64) -> Option<Self> {
        (value.abs() < 4e18).then(|| Small((value + 0.5f64.copysign(value)) as i64))
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    #[inline]
    pub(crate) fn sign(&self) -> i64 {
        match self {
            Small(value) => value.signum(),
            Big(value) if value.sign() == Sign::Minus => -1,
            Big(_) => 1,
        }
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.sign() < 0
    }

    #[inline]
    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The least b with |self| < 2^b.
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Big(value) => value.bits(),
        }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        num_traits::pow(self.clone(), exponent)
    }

    #[inline]
    pub(crate) fn div_floor(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) if *b > 0 => Small(a.div_euclid(*b)),
            _ => slow(self, divisor, Integer::div_floor),
        }
    }

    /// The remainder with the sign of the divisor.
    #[inline]
    pub(crate) fn mod_floor(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) if *b > 0 => Small(a.rem_euclid(*b)),
            _ => slow(self, divisor, Integer::mod_floor),
        }
    }

    /// The nearest integer to self/divisor, for a positive divisor.
    pub(crate) fn div_round(&self, divisor: &Self) -> Self {
        (self + (divisor >> 1)).div_floor(divisor)
    }

    /// The residue in [0, modulus), for a modulus below 2^63.
    #[inline]
    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        match self {
            Small(value) => value.rem_euclid(modulus as i64) as u64,
            Big(value) => {
                let step = |rest: u64, digit: u64| {
                    ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(modulus)) as u64
                };
                let rest = value.iter_u64_digits().rev().fold(0, step);
                if value.is_negative() && rest != 0 { modulus - rest } else { rest }
            }
        }
    }

    pub(crate) fn divides(&self, other: &Self) -> bool {
        (other % self).is_zero()
    }

    /// self += a·b
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&mut *self, a, b)
            && let Some(total) = a.checked_mul(*b).and_then(|product| sum.checked_add(product))
        {
            *sum = total;
        } else {
            self.add_big_product(a, b);
        }
    }

    #[inline(never)]
    fn add_big_product(&mut self, a: &Self, b: &Self) {
        let product = match (a, b) {
            (Small(0), _) | (_, Small(0)) => return,
            (Small(small), other) | (other, Small(small)) => &*other.big() * *small,
            (Big(a), Big(b)) => &**a * &**b,
        };
        *self = Self::from(match &*self {
            Small(sum) => product + *sum,
            Big(sum) => product + &**sum,
        });
    }
}

#[inline(never)]
fn slow(a: &Int, b: &Int, operation: fn(&BigInt, &BigInt) -> BigInt) -> Int {
    Int::from(operation(&a.big(), &b.big()))
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Small(a), Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                {
                    return Small(result);
                }
                slow(self, other, |a, b| a.$method(b))
            }
        }
        operator!($name, $method, Int, Int);
        operator!($name, $method, Int, &Int);
        operator!($name, $method, &Int, Int);
    };
    ($name:ident, $method:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as $name<&Int>>::$method(&self, &other)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);
operator!(Div, div, checked_div);
operator!(Rem, rem, checked_rem);

macro_rules! assignment {
    ($name:ident, $method:ident, $operation:ident) => {
        impl<T: std::borrow::Borrow<Int>> $name<T> for Int {
            #[inline]
            fn $method(&mut self, other: T) {
                *self = (&*self).$operation(other.borrow());
            }
        }
    };
}

assignment!(AddAssign, add_assign, add);
assignment!(SubAssign, sub_assign, sub);
assignment!(MulAssign, mul_assign, mul);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl Shl<u64> for &Int {
    type Output = Int;
    fn shl(self, bits: u64) -> Int {
        match self {
            Small(value) if self.bits() + bits < 64 => Small(value << bits),
            _ => Int::from(&*self.big() << bits),
        }
    }
}

/// Rounds down.
impl Shr<u64> for &Int {
    type Output = Int;
    fn shr(self, bits: u64) -> Int {
        match self {
            Small(value) => Small(value >> bits.min(63)),
            Big(value) => Int::from(&**value >> bits),
        }
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Big(Box::new(value)), Small)
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Int {
            #[inline]
            fn from(value: $primitive) -> Self {
                value.to_i64().map_or_else(|| Big(Box::new(value.into())), Small)
            }
        }
    )*};
}

from_primitive!(i32, u32, i64, u64, usize, i128);

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(value) => value.fmt(out),
            Big(value) => value.fmt(out),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::str::FromStr for Int {
    type Err = ParseBigIntError;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Small).or_else(|_| Self::from_str_radix(text, 10))
    }
}

impl std::iter::Sum for Int {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl std::iter::Product for Int {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

// The traits below are what `Ratio<Int>` asks for.

impl Zero for Int {
    fn zero() -> Self {
        Self::ZERO
    }
    fn is_zero(&self) -> bool {
        Int::is_zero(self)
    }
}

impl One for Int {
    fn one() -> Self {
        Self::ONE
    }
}

impl Num for Int {
    type FromStrRadixErr = ParseBigIntError;
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseBigIntError> {
        BigInt::from_str_radix(text, radix).map(Self::from)
    }
}

impl Integer for Int {
    fn div_floor(&self, other: &Self) -> Self {
        Int::div_floor(self, other)
    }
    fn mod_floor(&self, other: &Self) -> Self {
        Int::mod_floor(self, other)
    }
    fn gcd(&self, other: &Self) -> Self {
        Int::gcd(self, other)
    }
    fn lcm(&self, other: &Self) -> Self {
        Int::lcm(self, other)
    }
    fn is_multiple_of(&self, other: &Self) -> bool {
        other.divides(self)
    }
    fn is_even(&self) -> bool {
        self.residue(2) == 0
    }
    fn is_odd(&self) -> bool {
        self.residue(2) == 1
    }
    fn div_rem(&self, other: &Self) -> (Self, Self) {
        (self / other, self % other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_bigint_around_every_boundary() {
        let magnitudes = [0, 1, 2, 31, 32, 62, 63, 64, 130].map(|bits| BigInt::from(1) << bits);
        let near = |m: &BigInt| [m - 1, m.clone(), m + 1, -m - 1, -m, 1 - m];
        let values: Vec<BigInt> = magnitudes.iter().flat_map(near).collect();
        for a in &values {
            let x = Int::from(a.clone());
            assert_eq!(-&x, Int::from(-a));
            assert_eq!((&x << 1, &x >> 3), (Int::from(a << 1), Int::from(a >> 3)));
            assert_eq!(BigInt::from(x.residue(1009)), a.mod_floor(&1009.into()));
            for b in &values {
                let y = Int::from(b.clone());
                let mut fused = x.clone();
                fused.add_product(&x, &y);
                let ours = [&x + &y, &x - &y, &x * &y, fused, x.gcd(&y)];
                assert_eq!(ours, [a + b, a - b, a * b, a + a * b, a.gcd(b)].map(Int::from));
                assert_eq!(x.cmp(&y), a.cmp(b));
                if !y.is_zero() {
                    let ours = [&x / &y, &x % &y, x.div_floor(&y), x.mod_floor(&y)];
                    assert_eq!(ours, [a / b, a % b, a.div_floor(b), a.mod_floor(b)].map(Int::from));
                }
            }
        }
    }
}
