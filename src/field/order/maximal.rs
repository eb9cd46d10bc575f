//! The maximal order, by the Pohst–Zassenhaus theorem: an order is maximal at p exactly when it is
//! the ring of multipliers of its radical at p.

use super::ring::Ring;
use crate::arith::factor::square_divisors;
use crate::arith::hermite::{coordinates, hermite_form, kernel};
use crate::arith::{Int, Matrix, Poly, content};
use crate::runtime::error::Result;

pub(crate) fn maximal_ring(poly: &Poly, discriminant: &Int) -> Result<Ring> {
    let primes = square_divisors(discriminant)
        .map_err(|error| error.at(format_args!("the discriminant of {poly} cannot be factored")))?;
    let mut ring = Ring::new(poly, Matrix::identity(poly.degree()), Int::ONE);
    for p in &primes {
        while (p * p).divides(&ring.trace_form.determinant()) {
            let multipliers = scaled_multipliers(&ring, p);
            if multipliers == Matrix::scalar(poly.degree(), p) {
                break;
            }
            let basis = hermite_form(multipliers.times(&ring.basis));
            let denominator = &ring.denominator * p;
            let common = content(&denominator, basis.entries());
            ring = Ring::new(poly, basis.map(|x| x / &common), denominator / &common);
        }
    }
    Ok(ring)
}

/// The elements with a power in p·ring.
pub(crate) fn radical(ring: &Ring, p: &Int) -> Matrix {
    let n = ring.degree() as u64;
    match p.to_u64().filter(|&small| small <= n) {
        Some(small) => kernel(&ring.frobenius(small, small.pow(n.ilog(small) + 1)), Some(p)),
        // Above the degree, the nilpotents are the kernel of the trace form.
        None => kernel(&ring.trace_form, Some(p)),
    }
}

/// p times the multipliers of the radical I: the y with y·I ⊂ p·I.
fn scaled_multipliers(ring: &Ring, p: &Int) -> Matrix {
    let radical = radical(ring, p);
    let action = |times: &Matrix| -> Vec<Int> {
        let on_radical = |row| coordinates(&radical, &times.apply(row)).expect("the radical is an ideal");
        radical.rows().flat_map(on_radical).collect()
    };
    kernel(&Matrix::from_rows(ring.degree().pow(2), ring.table.iter().map(action)), Some(p))
}
