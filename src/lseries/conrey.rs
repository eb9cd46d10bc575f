//! Dirichlet characters by Conrey's labels q.m, as LMFDB has them.
//!
//! χ_q(m, n) is the product over the prime powers of q. Modulo an odd p^e it is exp(2πi·log m·log n/φ(p^e)), to the base of
//! the least primitive root modulo p². Modulo 2^e, write m = ±5^a and n = ±5^b. Then it is exp(2πi·a·b/2^(e−2)), negated if
//! both signs are minus.

use crate::arith::discrete_log::LogTable;
use crate::arith::factor::{factor, primitive_root};
use crate::arith::modular::{gcd, mul};
use crate::arith::{Int, Rational};
use crate::field::RayClassGroup;
use crate::runtime::error::{Result, reject};

/// The angles of a character on the generators of a ray class group of Q.
pub(crate) fn angles(group: &RayClassGroup, modulus: u64, index: u64) -> Result<Vec<Rational>> {
    if !group.modulus.least.is_multiple_of(modulus) {
        reject!(
            "the Conrey label {modulus}.{index} is of the modulus {modulus}, which does not divide {}",
            group.modulus.least
        );
    }
    if gcd(index, modulus) != 1 || !(1..=modulus).contains(&index) {
        reject!("{modulus}.{index} is no Conrey label: its index must be prime to {modulus}, and below it");
    }
    let angle = |n: u64| {
        let total: Rational =
            factor(modulus).into_iter().map(|(p, e)| local_angle(p, e as u32, index, n)).sum();
        total.fract()
    };
    Ok(group.primes.iter().flatten().map(|generator| angle(generator.prime.p)).collect())
}

fn local_angle(p: u64, e: u32, m: u64, n: u64) -> Rational {
    let q = p.pow(e);
    let product_of_logs = |base: u64, order: u64, numbers: [u64; 2]| {
        let multiply = |a: &u64, b: &u64| mul(*a, *b, q);
        let table = LogTable::new(base % q, order, 1, multiply);
        let [a, b] = numbers.map(|x| Int::from(table.log(x, multiply).expect("the base generates")));
        Rational::new(a * b, order.into())
    };
    if p > 2 {
        return product_of_logs(primitive_root(p * p), q - q / p, [m % q, n % q]);
    }
    let is_negative = |x: u64| x % q % 4 == 3;
    let of_signs = Rational::new(i32::from(is_negative(m) && is_negative(n)).into(), 2.into());
    of_signs
        + product_of_logs(5, (q / 4).max(1), [m, n].map(|x| if is_negative(x) { q - x % q } else { x % q }))
}
