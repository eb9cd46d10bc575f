//! Ideals as products of powers: `12`, `(7,x+4)`, `3*(11,x+3)^2`.

use super::excerpt;
use super::polynomial::{Fraction, parse};
use crate::arith::Int;
use crate::error::{Error, Result, reject};
use crate::field::{Ideal, Modulus, Order};

/// A modulus whose norm has more bits is refused before it is multiplied out.
const NORM_BITS: u64 = 1000;

/// An ideal as it was typed, apart from any field.
#[derive(Clone, Debug)]
pub(crate) struct IdealText {
    text: String,
    /// What messages call it: the flag that gave it, if one did.
    role: &'static str,
    /// The generators of each factor, and its exponent.
    factors: Vec<(Vec<Fraction>, u64)>,
}

/// Splits at a separator outside all brackets.
pub(crate) fn split_outside(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0i64;
    let is_cut = |c: char| {
        depth += i64::from(matches!(c, '(' | '[')) - i64::from(matches!(c, ')' | ']'));
        depth == 0 && c == separator
    };
    text.split(is_cut).map(str::trim).collect()
}

impl std::str::FromStr for IdealText {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let factor = |word: &str| {
            let (base, exponent) = match split_outside(word, '^')[..] {
                [base] => (base, 1),
                [base, exponent] => match exponent.trim_matches(['(', ')']).parse::<i64>() {
                    Ok(exponent) if exponent >= 0 => (base, exponent as u64),
                    Ok(_) => reject!("a negative power of an ideal is not integral"),
                    Err(_) => reject!("{} is not an exponent within the limit of 2^63", excerpt(exponent)),
                },
                _ => reject!("{} has two exponents", excerpt(word)),
            };
            let generators =
                match base.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])) {
                    Some(inner) => split_outside(inner, ','),
                    None if base.split('/').all(|part| super::matrix::integer(part).is_some()) => vec![base],
                    None => reject!(
                        "{} is malformed; write an ideal such as 12, (7,x+4) or 3*(11,x+3)^2",
                        excerpt(base)
                    ),
                };
            let generators: Vec<Fraction> = generators.into_iter().map(parse).collect::<Result<_>>()?;
            check_constants(&generators)?;
            Ok((generators, exponent))
        };
        let factors =
            split_outside(&text.replace("**", "^"), '*').into_iter().map(factor).collect::<Result<_>>()?;
        Ok(Self { text: text.to_owned(), role: "the ideal", factors })
    }
}

/// The faults that no field can mend.
fn check_constants(generators: &[Fraction]) -> Result<()> {
    if generators.iter().all(|generator| generator.numerator.coefficients().is_empty()) {
        reject!("it is the zero ideal");
    }
    match generators
        .iter()
        .find(|generator| generator.numerator.degree() == 0 && !generator.denominator.is_one())
    {
        Some(fraction) => Err(not_integral(fraction)),
        None => Ok(()),
    }
}

fn not_integral(generator: &Fraction) -> Error {
    let text = excerpt(&generator.numerator.text('x', &generator.denominator));
    Error::Input(format!("it is not integral, as {text} is no algebraic integer"))
}

impl IdealText {
    /// The parser for the values of a flag.
    pub(crate) fn of_flag(flag: &'static str) -> impl Fn(&str) -> Result<Self> + Clone {
        move |text| Ok(Self { role: flag, ..text.parse()? })
    }

    pub(super) fn name(&self) -> String {
        format!("{} {}", self.role, excerpt(&self.text))
    }

    fn place(&self) -> impl Fn(Error) -> Error {
        |error| error.at(self.name())
    }

    /// The generators of the first factor that is O_K although it is not written as 1: most likely a typo.
    pub(super) fn unit_factor(&self, order: &Order) -> Option<&[Fraction]> {
        let has_x =
            |generators: &&[Fraction]| generators.iter().any(|generator| generator.numerator.degree() > 0);
        let is_whole =
            |generators: &&[Fraction]| generated(order, generators).is_ok_and(|ideal| ideal.is_whole());
        let present = self.factors.iter().filter(|(_, exponent)| *exponent > 0);
        present.map(|(generators, _)| &generators[..]).filter(has_x).find(is_whole)
    }

    /// The factors with a positive exponent.
    pub(crate) fn factors(&self, order: &Order) -> Result<Vec<(Ideal, u64)>> {
        let factor =
            |(generators, exponent): &(Vec<Fraction>, u64)| Ok((generated(order, generators)?, *exponent));
        let all: Vec<_> = self.factors.iter().map(factor).collect::<Result<_>>().map_err(self.place())?;
        Ok(all.into_iter().filter(|(_, exponent)| *exponent > 0).collect())
    }

    pub(crate) fn modulus(&self, order: &Order) -> Result<Modulus> {
        Modulus::of_ideal(order, &self.product(order)?).map_err(self.place())
    }

    fn product(&self, order: &Order) -> Result<Ideal> {
        let (mut product, mut bits) = (Ideal::whole(order), 0u64);
        for (ideal, exponent) in self.factors(order)? {
            bits = bits.saturating_add((ideal.norm().bits() - 1).saturating_mul(exponent));
            if bits > NORM_BITS {
                reject!("{}: its norm is past the limit", self.name());
            }
            product = product.times(order, &ideal.pow(order, exponent));
        }
        Ok(product)
    }
}

fn generated(order: &Order, generators: &[Fraction]) -> Result<Ideal> {
    let mut sum: Option<Ideal> = None;
    for generator in generators {
        let element = order.evaluate(&generator.numerator, &generator.denominator);
        if !element.is_integral() {
            return Err(not_integral(generator));
        }
        if !element.numerator.iter().all(Int::is_zero) {
            let multiple = sum
                .as_ref()
                .map_or_else(|| order.norm(&element.numerator).abs(), |sum| sum.least_integer().clone());
            let ideal = Ideal::generated(order, &multiple, &element.numerator);
            sum = Some(sum.map_or_else(|| ideal.clone(), |sum| sum.plus(&ideal)));
        }
    }
    sum.ok_or_else(|| Error::Input("it is the zero ideal".into()))
}
