//! A CM field L = K(√δ), from an absolute polynomial F.
//!
//! If L is CM, its root x has a trace s = x + conj(x) and a norm m = x·conj(x) in K, and some t = s + j·m generates K. Balls around the
//! roots of F suggest the polynomial T of t, and s and m as polynomials in t. A ball with no integer proves that L is not CM.
//! Then all is checked exactly: T defines a totally real field, t = s + j·m, X² − s·X + m divides F, and δ = s² − 4m is totally negative.
//! A nonreal subfield of the CM field K(√δ) is closed under conjugation, so x generates it all, and F is irreducible.

use super::QuadraticCharacter;
use crate::arith::ball::{Ball, Rounded};
use crate::arith::complex::Complex;
use crate::arith::real_factors::Roots;
use crate::arith::{Int, Poly, add_multiple};
use crate::field::order::{Element, Order};
use crate::runtime::error::{Error, Result, reject};

pub(crate) struct CmField {
    pub(crate) poly: Poly,
    /// The ring of integers of K, on a small generator.
    pub(crate) real: Order,
    pub(crate) character: QuadraticCharacter,
}

impl CmField {
    /// It is an input error, with the cause, if the monic polynomial defines no CM field. `admit` may refuse the real subfield.
    pub(crate) fn new(poly: &Poly, admit: impl Fn(&Order) -> Result<()>) -> Result<Self> {
        let (first, delta) = real_subfield(poly)?;
        admit(&first)?;
        let generator = first.small_generator();
        let real = Order::maximal(&first.characteristic_polynomial(&generator))?;
        let character = QuadraticCharacter::new(&real, &first.rewrite(&delta, &generator, &real))
            .map_err(|error| error.at(format_args!("the relative discriminant of {poly}")))?;
        Ok(Self {
            poly: poly.clone(),
            real,
            character: character.expect("a totally negative number is no square"),
        })
    }

    pub(crate) fn discriminant(&self) -> Int {
        Int::from(-1).pow(self.real.degree())
            * self.real.discriminant.pow(2)
            * self.character.conductor_norm()
    }
}

/// K and δ.
fn real_subfield(poly: &Poly) -> Result<(Order, Vec<Int>)> {
    // Only a refusal rests on the balls.
    let from_floats = Roots::likely(poly).and_then(|roots| recognize(poly, &roots).ok());
    from_floats.map_or_else(|| from_proved_roots(poly), Ok)
}

fn from_proved_roots(poly: &Poly) -> Result<(Order, Vec<Int>)> {
    if poly.trace_form().determinant().is_zero() {
        reject!("{poly} is reducible: it has a repeated factor");
    }
    // The roots are below 2^size, so each t is below 2^(2·size + 8), and a coefficient has n + 1 such factors.
    let bits = (poly.degree() as i64 / 2 + 2) * (2 * poly.root_bits() as i64 + 8) + 32;
    let roots = Roots::new(poly, bits).ok_or_else(too_close)?;
    recognize(poly, &roots).map_err(|error| match roots.proper_factor(poly) {
        Some(factor) => Error::Input(format!("{poly} is reducible: it has the factor {factor}")),
        None => error,
    })
}

fn too_close() -> Error {
    Error::Unproved("the roots of the polynomial could not be told apart".into())
}

fn not_cm(poly: &Poly) -> Error {
    Error::Input(format!(
        "{poly} does not define a CM field: complex conjugation is no automorphism of its field"
    ))
}

/// Its errors are those of an irreducible polynomial.
fn recognize(poly: &Poly, roots: &Roots) -> Result<(Order, Vec<Int>)> {
    if poly.degree() % 2 == 1 {
        reject!("{poly} does not define a CM field: its degree is odd");
    }
    if !roots.real.is_empty() {
        reject!("{poly} does not define a CM field: it has a real root");
    }
    let traces: Vec<Ball> = roots.upper.iter().map(|z| z.real.clone().shift(1)).collect();
    let norms: Vec<Ball> = roots.upper.iter().map(Complex::norm).collect();
    let conjugates =
        |j: usize| traces.iter().zip(&norms).map(|(s, m)| s + &m.times(j)).collect::<Vec<Ball>>();
    let are_different = |t: &[Ball]| (0..t.len()).all(|i| (0..i).all(|l| !(&t[i] - &t[l]).holds_zero()));
    // Two pairs agree for at most one j.
    let j = (0..=traces.len().pow(2)).find(|&j| are_different(&conjugates(j))).ok_or_else(too_close)?;
    let t = conjugates(j);

    let minimal = integral(poly, &roots.product(t.iter().map(|root| vec![-root])))?;
    let order =
        Order::maximal(&minimal).map_err(|error| error.at(format_args!("the real subfield of {poly}")))?;
    // Lagrange: y·T'(t) = Σ y_i·T(t)/(t − t_i), which has integer coefficients if y is an algebraic integer of K.
    let divisor = order.inverse(&order.evaluate(&minimal.derivative(), &Int::ONE));
    let cofactor = |i: usize| roots.product(t[..i].iter().chain(&t[i + 1..]).map(|root| vec![-root]));
    let cofactors: Vec<Vec<Ball>> = (0..t.len()).map(cofactor).collect();
    let element = |values: &[Ball]| -> Result<Vec<Int>> {
        let coefficient =
            |l: usize| values.iter().zip(&cofactors).map(|(value, cofactor)| value * &cofactor[l]).sum();
        let numerator = integral(poly, &(0..t.len()).map(coefficient).collect::<Vec<Ball>>())?;
        let element = order.times(&order.evaluate(&numerator, &Int::ONE), &divisor);
        if element.is_integral() { Ok(element.numerator) } else { Err(not_cm(poly)) }
    };
    let s = element(&traces)?;
    let m = element(&norms)?;
    let mut delta = order.multiply(&s, &s);
    add_multiple(&mut delta, &Int::from(-4), &m);
    let is_totally_negative =
        || order.position(&Element::integral(delta.clone())).negative.count_ones() as usize == order.degree();
    let mut generator = s.clone();
    add_multiple(&mut generator, &Int::from(j), &m);
    let is_generator = order.characteristic_polynomial(&generator) == minimal;
    if !is_generator
        || !has_factor(&order, poly, &s, &m)
        || delta.iter().all(Int::is_zero)
        || !is_totally_negative()
    {
        return Err(not_cm(poly));
    }
    Ok((order, delta))
}

/// The polynomial with the coefficients that some balls hold.
fn integral(poly: &Poly, balls: &[Ball]) -> Result<Poly> {
    let integer = |ball: &Ball| match ball.rounded() {
        Rounded::Integer(integer) => Ok(integer),
        Rounded::NoInteger => Err(not_cm(poly)),
        Rounded::TooWide => Err(too_close()),
    };
    balls.iter().map(integer).collect::<Result<_>>().map(Poly::new)
}

/// Whether X² − s·X + m divides the polynomial, by Horner's rule on a + b·X.
fn has_factor(order: &Order, poly: &Poly, s: &[Int], m: &[Int]) -> bool {
    let zero = order.integer(Int::ZERO);
    let step = |(mut a, b): (Vec<Int>, Vec<Int>), c: &Int| {
        let mut constant = order.integer(c.clone());
        add_multiple(&mut constant, &-Int::ONE, &order.multiply(&b, m));
        add_multiple(&mut a, &Int::ONE, &order.multiply(&b, s));
        (constant, a)
    };
    poly.coefficients().iter().rev().fold((zero.clone(), zero.clone()), step) == (zero.clone(), zero)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    fn poly(coefficients: &[i64]) -> Poly {
        Poly::new(coefficients.iter().map(|&c| c.into()).collect())
    }

    #[test]
    fn floats_and_proved_roots_find_the_same_subfield() {
        let mut random = Random::new(1);
        let summary = |(order, delta): (Order, Vec<Int>)| (order.poly, delta);
        let (mut by_floats, mut refused) = (0, 0);
        for size in (0..300).map(|i| 2 << (i % 25)) {
            // The norm of X² − y·X + c from Q(y), where y² = d: CM if 4c > d and d is no square. Or a neighbour of it.
            let (c, d) = (random.signed(size).abs(), random.signed(size).abs());
            let quartic = poly(&[c * c, random.signed(1), 2 * c - d, 0, 1]);
            let proved = from_proved_roots(&quartic).map(summary);
            assert_eq!(real_subfield(&quartic).map(summary), proved, "{quartic}");
            by_floats +=
                usize::from(Roots::likely(&quartic).is_some_and(|roots| recognize(&quartic, &roots).is_ok()));
            refused += usize::from(proved.is_err());
        }
        assert!(by_floats > 30 && refused > 30, "{by_floats}, {refused}");
    }

    #[test]
    fn the_roots_of_another_polynomial_prove_nothing() {
        let fields = [poly(&[1, 0, 0, 0, 1]), poly(&[1, 1, 1, 1, 1]), poly(&[1, 0, -1, 0, 1])];
        for (i, own) in fields.iter().enumerate() {
            for (l, other) in fields.iter().enumerate() {
                assert_eq!(recognize(own, &Roots::likely(other).unwrap()).is_ok(), i == l);
            }
        }
    }
}
