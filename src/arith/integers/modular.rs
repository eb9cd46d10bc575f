//! Arithmetic on residues in one machine word, and small primes.

#[inline]
pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    num_integer::gcd(a, b)
}

#[inline]
pub(crate) fn mul(a: u64, b: u64, modulus: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

/// a + b for residues of a modulus below 2^63.
#[inline]
pub(crate) fn add(a: u64, b: u64, modulus: u64) -> u64 {
    if a + b >= modulus { a + b - modulus } else { a + b }
}

#[inline]
pub(crate) fn sub(a: u64, b: u64, modulus: u64) -> u64 {
    if a >= b { a - b } else { a + modulus - b }
}

/// base^exponent in any monoid, by repeated squaring.
#[inline]
pub(crate) fn power<T: Clone>(base: &T, exponent: u64, one: T, multiply: impl Fn(&T, &T) -> T) -> T {
    if exponent == 0 {
        return one;
    }
    (0..exponent.ilog2()).rev().fold(base.clone(), |result, bit| {
        let square = multiply(&result, &result);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

pub(crate) fn pow(base: u64, exponent: u64, modulus: u64) -> u64 {
    power(&(base % modulus), exponent, 1 % modulus, |a, b| mul(*a, *b, modulus))
}

/// (g, x, y) with g = gcd(a, b) = x·a + y·b, for a, b < 2^62. Then |x| ≤ b and |y| ≤ a, or both ≤ 1.
pub(crate) fn bezout(a: u64, b: u64) -> (u64, i64, i64) {
    let mut old = (a as i64, 1, 0);
    let mut new = (b as i64, 0, 1);
    while new.0 != 0 {
        let q = old.0 / new.0;
        (old, new) = (new, (old.0 - q * new.0, old.1 - q * new.1, old.2 - q * new.2));
    }
    (old.0 as u64, old.1, old.2)
}

#[inline]
pub(crate) fn residue(value: i64, modulus: u64) -> u64 {
    value.rem_euclid(modulus as i64) as u64
}

pub(crate) fn inverse(a: u64, modulus: u64) -> Option<u64> {
    let (gcd, x, _) = bezout(a % modulus, modulus);
    (gcd == 1).then(|| residue(x, modulus))
}

/// The representative of least size.
#[inline]
pub(crate) fn centered(residue: u64, modulus: u64) -> i64 {
    if 2 * residue > modulus { residue as i64 - modulus as i64 } else { residue as i64 }
}

/// Remainders by a fixed modulus without a division (Barrett).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reducer {
    pub(crate) modulus: u64,
    reciprocal: u64,
}

impl Reducer {
    pub(crate) fn new(modulus: u64) -> Self {
        Self { modulus, reciprocal: u64::MAX / modulus }
    }

    /// The estimated quotient is short by less than 2, since 2^64/m − reciprocal ≤ 1 and x < 2^64.
    #[inline]
    pub(crate) fn reduce(self, x: u64) -> u64 {
        let rest = x - ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64 * self.modulus;
        rest.min(rest.wrapping_sub(self.modulus))
    }
}

/// Deterministic for every 64-bit number.
pub(crate) fn is_prime(n: u64) -> bool {
    num_prime::nt_funcs::is_prime64(n)
}

pub(crate) fn primes_from(start: u64) -> impl Iterator<Item = u64> {
    (start..).filter(|&n| is_prime(n))
}

/// The rank of a growing set of vectors over a prime field.
pub(crate) struct Span {
    prime: u64,
    rows: Vec<(usize, Vec<u64>)>,
}

impl Span {
    pub(crate) fn new(prime: u64) -> Self {
        Self { prime, rows: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn insert(&mut self, mut vector: Vec<u64>) {
        let p = self.prime;
        for (pivot, row) in &self.rows {
            let factor = vector[*pivot];
            for (x, y) in vector.iter_mut().zip(row) {
                *x = sub(mul(*x, row[*pivot], p), mul(factor, *y, p), p);
            }
        }
        if let Some(pivot) = vector.iter().position(|&x| x != 0) {
            self.rows.push((pivot, vector));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integers::random::Random;

    #[test]
    fn barrett_agrees_with_division() {
        let mut random = Random::new(5);
        for modulus in [1, 2, 3, 64, 97, 8_388_593, (1 << 32) - 5, (1 << 61) - 1] {
            for x in (0..500).map(|_| random.next()).chain([0, modulus - 1, modulus, u64::MAX]) {
                assert_eq!(Reducer::new(modulus).reduce(x), x % modulus);
            }
        }
    }
}
