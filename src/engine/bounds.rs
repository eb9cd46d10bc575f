//! What is known of a value before it is computed: a multiple of its denominator, and its size.

use crate::arith::random::Random;
use crate::arith::{Int, factorial};
use crate::field::{Ideal, Modulus, Order};

/// A w for which every w·ζ_f(b, −k) is an integer.
///
/// By Deligne and Ribet, (Norm(α)^(k+1) − 1)·ζ is integral away from Norm(α) for every totally
/// positive α ≡ 1 mod f. Denominators have only primes of D·Norm(f)·(k+2)!, so any α with a norm prime to
/// those will do. The gcd of a few keeps w small.
pub(crate) fn denominator_multiple(order: &Order, modulus: &Modulus, k: usize) -> Int {
    let ideal = modulus.ideal(order);
    let mut random = Random::new(0);
    let avoid = factorial(k + 2) * &order.discriminant * Int::from(modulus.least);
    let norms = (0..).map(|attempt| order.norm(&positive_element(order, &ideal, &mut random, attempt)));
    let good = norms.filter(|norm| norm.gcd(&avoid).is_one()).take(4);
    good.fold(Int::ZERO, |w, norm| w.gcd(&(norm.pow(k + 1) - Int::ONE)))
}

/// A random totally positive α ≡ 1 modulo an ideal, from a range that grows with the attempts.
fn positive_element(order: &Order, ideal: &Ideal, random: &mut Random, attempt: u64) -> Vec<Int> {
    let digits: Vec<Int> = (0..order.degree()).map(|_| random.signed(2 + attempt / 4).into()).collect();
    let mut alpha = ideal.basis().apply(&digits);
    let least = ideal.least_integer();
    // Σ τ_i(α)² bounds the square of every conjugate.
    let square = order.square_length(&alpha);
    let size = square.to_u64().map_or_else(|| square.big().sqrt().into(), |square| Int::from(square.isqrt()));
    alpha[0] += (size / least + Int::from(1 + random.below(8 + attempt))) * least + Int::ONE;
    alpha
}

/// A b with |ζ_f(b, −k)| < 2^b.
///
/// A value is a mean of L-values times roots of unity, so it is enough to bound those. Let χ have the conductor g.
///
/// For k ≥ 1 the functional equation, which holds for the trivial character too, bounds the primitive value by
/// (D·Norm g)^(k+1/2)·(2·k!·ζ(2)/(2π)^(k+1))^n. A prime of norm q in f but not in g brings an Euler factor of at
/// most q^k + 1. That is below q^(k+1/2), except for at most n primes of norm 2, where it is below 1.07 times that.
/// So Norm f may stand for Norm g, with 2·ζ(2)·1.07 < 4 inside the n-th power.
///
/// For k = 0 and χ ≠ 1, Rademacher's Theorem 5 with η = 1/2 gives (D·Norm g)^(3/4)·(ζ(3/2)/(2π)^(3/4))^n, where the
/// bracket is below 1. An Euler factor is at most 2 ≤ q, and the trivial character has |ζ_K(0)| ≤ 1/2. So
/// D·Norm f is a bound in every degree. `docs/mathematics.md` has the reference.
pub(crate) fn size_bits(degree: usize, discriminant: f64, norm: f64, k: usize) -> f64 {
    let conductor = discriminant.log2() + norm.log2();
    let gamma =
        2.0 + (1..=k).map(|i| (i as f64).log2()).sum::<f64>() - (k + 1) as f64 * std::f64::consts::TAU.log2();
    1.0 + if k == 0 { conductor } else { (k as f64 + 0.5) * conductor + degree as f64 * gamma }
}
