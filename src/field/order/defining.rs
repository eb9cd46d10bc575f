//! The proof that a monic polynomial defines a totally real field.

use crate::arith::roots::RealRoots;
use crate::arith::{Int, Poly};
use crate::runtime::error::{Result, reject};

/// The roots and the discriminant of an irreducible polynomial whose roots are all real.
pub(crate) fn check(poly: &Poly) -> Result<(RealRoots, Int)> {
    // Hermite: the trace form is positive definite exactly when the roots are real and different.
    let form = poly.trace_form();
    let discriminant = form.determinant();
    if discriminant.is_zero() {
        reject!("{poly} is reducible: it has a repeated factor");
    }
    if form.positive_leading_minors().len() < poly.degree() {
        reject!("{poly} is not totally real: it has complex roots. A CM field goes to `zetadb cm`");
    }
    let mut roots = RealRoots::isolate(poly);
    if let Some(factor) = proper_factor(poly, &mut roots) {
        reject!("{poly} is reducible: it has the factor {factor}");
    }
    Ok((roots, discriminant))
}

/// Tries the product of x − root over every set of at most half the roots.
fn proper_factor(poly: &Poly, roots: &mut RealRoots) -> Option<Poly> {
    let n = poly.degree();
    // A coefficient is a sum of at most 2^d products of d ≤ 5 roots below 2^size, so its error is
    // at most 2^d·d·2^(size·(d−1))·2^−bits ≤ 2^−9.
    let bits = (roots.size_bits() + 1) * (n / 2) as u64 + 12;
    let approximate = roots.approximate(bits);
    let one = &Int::ONE << bits;
    (1..1usize << n).filter(|set| set.count_ones() as usize <= n / 2).find_map(|set| {
        let chosen = || (0..n).filter(move |i| set >> i & 1 == 1).map(|i| &approximate[i]);
        let trace: Int = chosen().cloned().sum();
        if (&trace - trace.div_round(&one) * &one).abs() > Int::from(n) {
            return None;
        }
        let linear = |root: &Int| Poly::new(vec![-root, one.clone()]);
        let scaled = chosen().map(linear).reduce(|a, b| a.times(&b))?;
        let leading = scaled.coefficients().last()?;
        let factor = Poly::new(scaled.coefficients().iter().map(|c| c.div_round(leading)).collect());
        poly.remainder(&factor).iter().all(Int::is_zero).then_some(factor)
    })
}
