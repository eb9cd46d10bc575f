//! The identities between values that `verify` checks. Values are listed by class number.

use crate::arith::Int;
use crate::field::{ClassFunction, RayClassGroup, steps_in};
use crate::runtime::error::Result;

/// The classes modulo f that break the distribution relation with a multiple g of f: the values
/// modulo g over a class add up to its value, without the Euler factors at the new primes of g.
pub(crate) fn distribution_faults(
    coarse: (&RayClassGroup, &ClassFunction),
    fine: (&RayClassGroup, &ClassFunction),
    k: usize,
) -> Result<Vec<usize>> {
    let group = coarse.0;
    let mut expected = coarse.1.clone();
    expected.remove_euler_factors(group, &fine.0.modulus, k)?;
    let zero = group.group().zero();
    let mut sums = vec![Int::ZERO; expected.numerators.len()];
    for (index, value) in
        group.group().indices(&zero, &steps_in(fine.0, group)?).into_iter().zip(&fine.1.numerators)
    {
        sums[index as usize] += value;
    }
    let differs = |&(class, index): &(usize, u32)| {
        &sums[index as usize] * &expected.denominator != &expected.numerators[class] * &fine.1.denominator
    };
    Ok(group.indices(&zero).into_iter().enumerate().filter(differs).map(|(class, _)| class).collect())
}

/// The classes b that break the theorem of Deligne and Ribet: for each prime P prime to f,
/// ζ(b) − Norm(P)^(k+1)·ζ(b·P⁻¹) is an integer away from P. It is tried for the generators, and for the
/// first two primes over different p, which matter when the group is trivial.
pub(crate) fn integrality_faults(
    group: &RayClassGroup,
    values: &ClassFunction,
    k: usize,
) -> Result<Vec<usize>> {
    let mut faults = Vec::new();
    for prime in group.primes.iter().chain(&group.field.first_primes(group.modulus.least, 2)?) {
        let Some(candidate) = prime else { continue };
        let mut smoothed = values.clone();
        smoothed.remove_factor(group, &group.class_of_prime(prime)?, &candidate.prime.norm().pow(k + 1));
        let mut divisor = values.denominator.clone();
        let p = Int::from(candidate.prime.p);
        while p.divides(&divisor) {
            divisor = divisor / &p;
        }
        faults.extend(
            (0..smoothed.numerators.len()).filter(|&class| !divisor.divides(&smoothed.numerators[class])),
        );
    }
    faults.sort_unstable();
    faults.dedup();
    Ok(faults)
}
