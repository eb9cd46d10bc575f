//! Greatest common divisors of integers of any size, by Lehmer's method when both are large.

use super::modular;
use crate::arith::Int;

impl Int {
    /// The nonnegative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if let (Int::Small(a), Int::Small(b)) = (self, other) {
            return Self::from(modular::gcd(a.unsigned_abs(), b.unsigned_abs()));
        }
        let mut a = self.abs();
        let mut b = other.abs();
        if a < b {
            (a, b) = (b, a);
        }
        while !b.is_zero() {
            if let Some(small) = b.to_u64() {
                return Self::from(modular::gcd(small, a.residue(small)));
            }
            (a, b) = match leading_quotients(&a, &b) {
                Some([p, q, r, s]) => (&a * p + &b * q, &a * r + &b * s),
                None => (b.clone(), a % b),
            };
        }
        a
    }

    pub(crate) fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self * (other / self.gcd(other))).abs() }
    }

    /// (g, x, y) with g = gcd ≥ 0 and g = x·self + y·other.
    pub(crate) fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        let mut old = (self.clone(), Self::ONE, Self::ZERO);
        let mut new = (other.clone(), Self::ZERO, Self::ONE);
        while !new.0.is_zero() {
            let quotient = -(&old.0 / &new.0);
            old.0.add_product(&quotient, &new.0);
            old.1.add_product(&quotient, &new.1);
            old.2.add_product(&quotient, &new.2);
            std::mem::swap(&mut old, &mut new);
        }
        if old.0.is_negative() { (-old.0, -old.1, -old.2) } else { old }
    }
}

/// The matrix of the steps of Euclid's algorithm on a ≥ b ≥ 2^63 that their leading bits decide.
fn leading_quotients(a: &Int, b: &Int) -> Option<[Int; 4]> {
    // x, y < 2^60 and the cofactors are at most x, so every sum and product below is under 2^62.
    let shift = a.bits() - 60;
    let mut x = (a >> shift).to_i64()?;
    let mut y = (b >> shift).to_i64()?;
    let mut p = 1i64;
    let mut q = 0i64;
    let mut r = 0i64;
    let mut s = 1i64;
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then(|| [p, q, r, s].map(Int::from))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integers::random::Random;

    #[test]
    fn lehmer_agrees_with_euclid() {
        let mut random = Random::new(1);
        for words in 1..200 {
            let mut draw = |count| (0..count).map(|_| Int::from(random.next())).product::<Int>();
            let (a, b) = (draw(words % 17 + 1) + Int::ONE, draw(words % 13 + 1) - Int::ONE);
            let common = draw(words % 4);
            let (a, b) = (a * &common, -b * &common);
            let (g, x, y) = a.bezout(&b);
            assert_eq!(a.gcd(&b), g);
            assert_eq!(x * a + y * b, g);
        }
    }
}
