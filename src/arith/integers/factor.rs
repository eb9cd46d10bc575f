//! Factoring integers, with bounded effort and proved primes.

use super::modular::{gcd, is_prime, pow};
use super::random::Random;
use crate::arith::Int;
use crate::runtime::error::{Result, reject};

/// The steps of Pollard's rho on a cofactor below 2^256. They miss a prime p only if its tail and cycle are longer
/// than half of them together, which has probability about exp(−2^35/p): under 10^−14 for p < 10^9.
const RHO_STEPS: usize = 1 << 19;

const SEQUENCES: u32 = 8;

/// A composite passes the test of Miller and Rabin for at most a quarter of the bases.
const BASES: usize = 20;

/// The primes of n ≥ 1 with their exponents, in increasing order.
pub(crate) fn factor(n: u64) -> Vec<(u64, usize)> {
    num_prime::nt_funcs::factorize64(n).into_iter().collect()
}

pub(crate) fn totient(n: u64) -> u64 {
    factor(n).iter().fold(n, |totient, &(p, _)| totient - totient / p)
}

/// The least generator of the units modulo a power of an odd prime.
pub(crate) fn primitive_root(modulus: u64) -> u64 {
    let order = totient(modulus);
    let primes = factor(order);
    let generates = |&g: &u64| {
        gcd(g, modulus) == 1 && primes.iter().all(|(prime, _)| pow(g, order / prime, modulus) != 1)
    };
    (2..).find(generates).expect("the group is cyclic")
}

/// The primes whose square divides the nonzero n.
pub(crate) fn square_divisors(n: &Int) -> Result<Vec<Int>> {
    Ok(with_repeats(n)?
        .chunk_by(|p, q| p == q)
        .filter(|run| run.len() > 1)
        .map(|run| run[0].clone())
        .collect())
}

/// The primes of the nonzero n in increasing order, each as often as it divides n.
///
/// Primality is proved only below 2^64, so a larger prime factor is an error too.
pub(crate) fn with_repeats(n: &Int) -> Result<Vec<Int>> {
    let mut primes = Vec::new();
    let mut rest = n.abs();
    for p in (2..100_000).filter(|&p| is_prime(p)).map(Int::from) {
        if rest.to_u64().is_some() {
            break;
        }
        while p.divides(&rest) {
            rest = rest / &p;
            primes.push(p.clone());
        }
    }
    let mut pending = vec![rest];
    while let Some(rest) = pending.pop() {
        if let Ok(small) = u64::try_from(&*rest.big()) {
            primes.extend(factor(small).into_iter().flat_map(|(p, e)| vec![Int::from(p); e]));
        } else if let Some(divisor) = perfect_root(&rest).or_else(|| rho(&rest)) {
            pending.extend([&rest / &divisor, divisor]);
        } else {
            let digits = rest.to_string().len();
            reject!("a factor of {digits} digits is past the limit of what can be factored and proved prime");
        }
    }
    primes.sort_unstable();
    Ok(primes)
}

/// A proper root of n, which has no prime factor below 2^16.
fn perfect_root(n: &Int) -> Option<Int> {
    (2..=n.bits() as usize / 16)
        .find_map(|e| Some(Int::from(n.big().nth_root(e as u32))).filter(|root| root.pow(e) == *n))
}

/// A proper divisor by Brent's form of Pollard's rho, with fewer steps the longer n is, and none for a
/// probable prime.
fn rho(n: &Int) -> Option<Int> {
    if is_probable_prime(n) {
        return None;
    }
    let steps = RHO_STEPS / (n.bits() as usize / 128).max(1).pow(2);
    // A sequence that meets all the factors at once says nothing, and the next one is tried.
    (1..=SEQUENCES).map_while(|increment| brent(n, &increment.into(), steps)).find(|divisor| divisor != n)
}

/// For an odd n above 2^64. The answer only spares a search that would be in vain.
fn is_probable_prime(n: &Int) -> bool {
    let last = n - Int::ONE;
    let twos = last.big().trailing_zeros().unwrap_or(0);
    let odd = &last >> twos;
    let mut random = Random::new(n.residue(u64::from(u32::MAX)));
    (0..BASES).all(|_| {
        let base = Int::from(random.next() | 2);
        let first = Int::from(base.big().modpow(&odd.big(), &n.big()));
        let mut squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % n)).take(twos as usize);
        first.is_one() || squares.any(|x| x == last)
    })
}

/// The first gcd above 1 of n with the differences in the sequence x ↦ x² + increment.
fn brent(n: &Int, increment: &Int, steps: usize) -> Option<Int> {
    let mut slow = Int::from(2);
    let mut fast = Int::from(2);
    let mut product = Int::ONE;
    for step in 1..=steps {
        fast = (&fast * &fast + increment) % n;
        product = product * (&fast - &slow) % n;
        if step % 32 == 0 && !product.gcd(n).is_one() {
            return Some(product.gcd(n));
        }
        if step.is_power_of_two() {
            slow = fast.clone();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_large_square_factors_and_refuses_what_it_cannot_prove() {
        let [p, q, r] = [1_000_000_007u64, 998_244_353, (1 << 61) - 1].map(Int::from);
        let n = p.pow(2) * q * r.pow(2) * Int::from(24);
        assert_eq!(square_divisors(&n), Ok(vec![Int::from(2), p, r]));
        assert!(square_divisors(&((&Int::ONE << 1279) - Int::ONE)).is_err());
    }

    #[test]
    fn factors_of_nine_digits_are_found_in_77_digits() {
        let mut random = crate::arith::integers::random::Random::new(12);
        let mut prime = || {
            Int::from(
                super::super::modular::primes_from(900_000_000 + random.below(99_000_000)).next().unwrap(),
            )
        };
        for _ in 0..3 {
            let (square, others) = (prime(), (0..4).map(|_| prime()).product::<Int>());
            let n = square.pow(2) * others * Int::from(u64::MAX - 58);
            assert_eq!(square_divisors(&n), Ok(vec![square]));
        }
    }

    #[test]
    fn pseudoprimes_are_factored() {
        // A Carmichael number, and a strong pseudoprime to the first twelve prime bases.
        for primes in [&[1_501_081u64, 3_002_161, 4_503_241][..], &[399_165_290_221, 798_330_580_441]] {
            let primes: Vec<Int> = primes.iter().map(|&p| p.into()).collect();
            assert!(!is_probable_prime(&primes.iter().cloned().product()));
        }
        let carmichael = [1_501_081u64, 3_002_161, 4_503_241].map(Int::from);
        assert_eq!(with_repeats(&carmichael.iter().cloned().product()), Ok(carmichael.to_vec()));
        assert!(is_probable_prime(&((&Int::ONE << 89) - Int::ONE)));
    }
}
