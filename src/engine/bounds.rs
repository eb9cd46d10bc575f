//! What is known of a value before it is computed: a multiple of its denominator, and its size.

use crate::arith::random::Random;
use crate::arith::{Int, factorial};
use crate::field::{Modulus, Order};

/// A w for which every w·ζ_f(b, −k) is an integer.
///
/// By Deligne and Ribet, (Norm(α)^(k+1) − 1)·ζ is integral away from Norm(α) for every totally
/// positive α ≡ 1 mod f. Denominators have only primes of D·Norm(f)·(k+2)!, so any α with a norm prime to
/// those will do. The gcd of a few keeps w small.
pub(crate) fn denominator_multiple(order: &Order, modulus: &Modulus, k: usize) -> Int {
    let (ideal, least) = (modulus.ideal(order), Int::from(modulus.least));
    let avoid = factorial(k + 2) * &order.discriminant * &least;
    let (mut random, mut w, mut found) = (Random::new(0), Int::ZERO, 0);
    for attempt in 0.. {
        let digits: Vec<Int> = (0..order.degree()).map(|_| random.signed(2 + attempt / 4).into()).collect();
        let mut alpha = ideal.basis().apply(&digits);
        // Σ τ_i(α)² bounds every conjugate.
        let square = crate::arith::dot(&order.trace_form.apply(&alpha), &alpha);
        let size =
            square.to_u64().map_or_else(|| square.big().sqrt().into(), |square| Int::from(square.isqrt()));
        alpha[0] += (size / &least + Int::from(1 + random.below(8 + attempt))) * &least + Int::ONE;
        let norm = order.norm(&alpha);
        if norm.gcd(&avoid).is_one() {
            w = w.gcd(&(norm.pow(k + 1) - Int::ONE));
            found += 1;
        }
        if found == 4 {
            break;
        }
    }
    w
}

/// A b with |ζ_f(b, −k)| < 2^b.
///
/// A value is a mean of L-values times roots of unity. For k ≥ 1 the functional equation bounds those
/// by (D·Norm f)^(k+1/2)·(2·k!·ζ(2)/(2π)^(k+1))^n, and removing Euler factors costs at most 1.1^n more. For
/// k = 0, Rademacher's convexity bound gives (D·Norm f)^(3/4).
pub(crate) fn size_bits(degree: usize, discriminant: f64, norm: f64, k: usize) -> f64 {
    let conductor = discriminant.log2() + norm.log2();
    let gamma =
        2.0 + (1..=k).map(|i| (i as f64).log2()).sum::<f64>() - (k + 1) as f64 * std::f64::consts::TAU.log2();
    1.0 + if k == 0 { conductor } else { (k as f64 + 0.5) * conductor + degree as f64 * gamma }
}
