//! Polynomials, ideals and labels in LaTeX.

use std::io;

use crate::database::export::sink::{formula, ideal_factors};

/// A longer label may break between its characters.
const UNBROKEN_LABEL: usize = 40;

/// A polynomial in θ.
pub(super) fn polynomial(text: &str) -> io::Result<String> {
    let terms = formula(text)?.split_inclusive(['+', '-']).map(term).collect::<String>();
    Ok(terms.replace(['*', ' '], "").replace('x', "\\theta "))
}

/// Sets the fraction and the exponent of one term.
fn term(text: &str) -> String {
    let split_digits = |text: &str| {
        let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
        (digits.to_owned(), rest.to_owned())
    };
    let text = match text.split_once('^').map(|(base, after)| (base, split_digits(after))) {
        Some((base, (exponent, rest))) if exponent.len() > 1 => format!("{base}^{{{exponent}}}{rest}"),
        _ => text.to_owned(),
    };
    let Some((before, after)) = text.split_once('/') else { return text };
    let (start, numerator) = before.split_at(before.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (denominator, rest) = split_digits(after);
    format!("{start}\\frac{{{numerator}}}{{{denominator}}}{rest}")
}

/// At least the width in points of a prime's generators with their brackets, in type of 10 pt.
fn width(generators: &str) -> f64 {
    let of_character = |c: char| match c {
        '+' | '-' => 12.3,
        '*' | '^' => 0.0,
        _ => 5.0,
    };
    8.0 + generators.chars().map(of_character).sum::<f64>()
}

/// The primes of one field that are too wide for their column, and go by a name instead.
#[derive(Default)]
pub(super) struct Names {
    primes: Vec<String>,
    /// How many of them have been defined.
    defined: usize,
}

impl Names {
    /// An ideal for a column of a width in points. A line can break only between its factors.
    pub(super) fn ideal(&mut self, text: &str, column: f64) -> io::Result<String> {
        let mut powers = Vec::new();
        for (base, exponent) in ideal_factors(formula(text)?) {
            let base = match base.contains(',') {
                false => base.to_owned(),
                // The exponent and a dot may follow on the line.
                true if width(base) + 20.0 > column => self.name(base),
                true => format!("{{({})}}", polynomial(base)?),
            };
            powers.push(if exponent == "1" { base } else { format!("{base}^{{{exponent}}}") });
        }
        Ok(powers.join("\\cdot "))
    }

    fn name(&mut self, generators: &str) -> String {
        let position = self.primes.iter().position(|known| known == generators).unwrap_or_else(|| {
            self.primes.push(generators.to_owned());
            self.primes.len() - 1
        });
        format!("Q_{{{}}}", position + 1)
    }

    /// The definitions of the names that are new since the last call, for a line of a width in points. Only
    /// one that is wider than the whole line can break.
    pub(super) fn definitions(&mut self, line: f64) -> io::Result<Vec<String>> {
        let new = std::mem::replace(&mut self.defined, self.primes.len())..self.primes.len();
        let define = |position: usize| {
            let prime = &self.primes[position];
            let (open, close) = if width(prime) + 40.0 <= line { ("{(", ")}") } else { ("(", ")") };
            Ok(format!("Q_{{{}}}={open}{}{close}", position + 1, polynomial(prime)?))
        };
        new.map(define).collect()
    }
}

/// A label in typewriter type, with every character as itself. One that pdflatex lacks shows its code.
pub(super) fn label(label: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || " .,:;()+-=/*@".contains(c) => c.to_string(),
        _ if c.is_ascii_graphic() => format!("\\symbol{{{}}}{{}}", u32::from(c)),
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    let gap = if label.chars().count() > UNBROKEN_LABEL { "\\allowbreak{}" } else { "" };
    label.chars().map(escape).collect::<Vec<_>>().join(gap)
}
