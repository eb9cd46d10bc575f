//! Warnings of typed ideals that turn out to be O_K, such as (11,x+4) for (11,x+3).

use std::collections::BTreeMap;
use std::sync::Mutex;

use crate::arith::Int;
use crate::field::{Ideal, Order};
use crate::input::text::ideal::IdealText;
use crate::input::text::polynomial::Fraction;
use crate::runtime::error::{Result, reject};
use crate::runtime::memo::lock;

/// The most primes that a warning lists.
const LISTED_PRIMES: usize = 12;

/// What was seen of one typed ideal.
struct Finding {
    fields: u64,
    /// The least of those fields, by discriminant and polynomial.
    first: (Int, String),
    explanation: String,
}

/// Collects over any number of fields, so that each typed ideal gets one line.
#[derive(Default)]
pub(crate) struct Typos(Mutex<BTreeMap<String, Finding>>);

impl Typos {
    pub(crate) fn warn_of(order: &Order, ideal: &IdealText) {
        let typos = Self::default();
        typos.check(order, [ideal]);
        typos.warn();
    }

    pub(crate) fn check<'a>(&self, order: &Order, ideals: impl IntoIterator<Item = &'a IdealText>) {
        for ideal in ideals {
            let Some(generators) = ideal.unit_factor(order) else { continue };
            let field = (order.discriminant.clone(), order.poly.to_string());
            let new =
                |fields| Finding { fields, first: field.clone(), explanation: explain(order, generators) };
            let mut findings = lock(&self.0);
            let finding = findings.entry(ideal.name()).or_insert_with(|| new(0));
            if field < finding.first {
                *finding = new(finding.fields);
            }
            finding.fields += 1;
        }
    }

    fn messages(&self) -> Vec<String> {
        let message = |(name, Finding { fields, first: (_, polynomial), explanation })| {
            let others =
                if fields > 1 { format!(" (it is O_K in {fields} fields in all)") } else { String::new() };
            format!("{name}: with x a root of {polynomial}, {explanation}{others}")
        };
        std::mem::take(&mut *lock(&self.0)).into_iter().map(message).collect()
    }

    pub(crate) fn warn(&self) {
        self.messages().iter().for_each(|message| tracing::warn!("{message}"));
    }

    /// For a command that would do harm with the wrong ideal.
    pub(crate) fn refuse(&self) -> Result<()> {
        match self.messages().first() {
            Some(message) => reject!("{message}. Write 1 where O_K is meant, or leave that field out"),
            None => Ok(()),
        }
    }
}

/// Says that a factor is O_K, and names the primes over its integer.
fn explain(order: &Order, generators: &[Fraction]) -> String {
    let texts: Vec<String> =
        generators.iter().map(|g| g.numerator.text('x', &g.denominator).replace(' ', "")).collect();
    let mut explanation = format!("({}) is the whole ring O_K", texts.join(","));
    let integer = generators.iter().find_map(|generator| match generator.numerator.coefficients() {
        [m] if !m.abs().is_one() => Some(m.abs()),
        _ => None,
    });
    if let Some(m) = integer
        && let Ok(primes) = order.prime_divisors(&Ideal::rational(order, &m))
    {
        let names: Vec<&str> = primes.iter().take(LISTED_PRIMES).map(|prime| &*prime.text).collect();
        let more = if primes.len() > LISTED_PRIMES { ", ..." } else { "" };
        explanation += &format!("; the primes over {m} are {}{more}", names.join(", "));
    }
    explanation
}
