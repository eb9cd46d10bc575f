//! Integers of a known size from their residues, by the Chinese remainder theorem.

use super::int::Int;
use super::modular::{centered, inverse, mul, sub};
use crate::runtime::error::{Result, certify};
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// The product of the primes passes the bound by this many bits, which a fault would fill.
pub(crate) const SPARE_BITS: u64 = 20;

/// Takes values known modulo `product` to values modulo p·product. Digits of least size keep each the
/// representative of least size.
pub(crate) fn lift(values: &mut [Int], product: &Int, residues: impl IntoIterator<Item = u64>, p: u64) {
    let inverse = inverse(product.residue(p), p).expect("the primes are different");
    for (value, residue) in values.iter_mut().zip(residues) {
        let digit = centered(mul(sub(residue, value.residue(p), p), inverse, p), p);
        value.add_product(product, &digit.into());
    }
}

/// The integer of at most so many bits that has the given residues. There are enough primes, each below 2^62, and a few may
/// give no residue.
pub(crate) fn integer(
    bits: u64,
    mut primes: impl Iterator<Item = u64>,
    residue: &(dyn Fn(u64) -> Option<u64> + Sync),
    progress: &Share,
) -> Result<Int> {
    let mut value = [Int::ZERO];
    let mut product = Int::ONE;
    while let Some(missing) = (bits + SPARE_BITS).checked_sub(product.bits()) {
        let first = primes.next().expect("there are enough primes");
        let more = (missing / u64::from(first.ilog2())) as usize;
        let round: Vec<u64> = std::iter::once(first).chain(primes.by_ref().take(more)).collect();
        let share = progress.rest();
        let pass = |&p: &u64| {
            share.advance(1.0 / round.len() as f64);
            Some((p, residue(p)?))
        };
        let found: Vec<(u64, u64)> = parallel::each(&round, pass).into_iter().flatten().collect();
        certify!(!found.is_empty(), "no prime gives a residue of the value; please report it");
        for (p, residue) in found {
            lift(&mut value, &product, [residue], p);
            product *= Int::from(p);
        }
    }
    let [value] = value;
    certify!(value.bits() <= bits, "a value is larger than its bound allows; please report it");
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::primes_from;
    use crate::runtime::progress::UNWATCHED;

    #[test]
    fn an_integer_is_found_or_its_bound_is_seen_to_fail() {
        let wanted = Int::from(-7).pow(301);
        let residue = |p: u64| (p % 5 != 1).then(|| wanted.residue(p));
        let within = |bits: u64| integer(bits, primes_from(1 << 40), &residue, &UNWATCHED);
        assert_eq!(within(wanted.bits()), Ok(wanted.clone()));
        assert!(within(wanted.bits() / 2).is_err());
    }
}
