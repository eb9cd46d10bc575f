//! The table that a build asks for.

use super::convert::{moduli, ranges, rationals};
use super::{Build, View};
use crate::arith::Rational;
use crate::engine::Scope;
use crate::input::limits::{check_derivative, check_precision, check_s, check_terms, primes_in};
use crate::input::{CharacterText, IdealText, Ranges, Typos, printed_element};
use crate::padic::check_argument;
use crate::runtime::error::{Error, reject};
use crate::tables::padic::{Characters, Iwasawa, PadicTable, Questions, Series, Values};
use crate::tables::{CmFields, DedekindValues, Moduli, Request, Table, Units};

const CHARACTER_FLAGS: [&str; 9] =
    ["--N", "--modulus", "--norm", "--p", "--sqrt", "--order", "--character", "--twist", "--precision"];

const DEFAULT_PRECISION: usize = 20;
const DEFAULT_TERMS: usize = 5;

/// The most arguments s of a p-adic table.
const MOST_ARGUMENTS: u64 = 100_000;

impl Build {
    pub(super) fn table(&self) -> Result<Box<dyn Table>, Error> {
        if self.lists.is_empty() && self.list_texts.is_empty() && self.fields.is_empty() {
            reject!("a build needs a field");
        }
        let method = self.options.method();
        if self.view == View::DEDEKIND_VALUES {
            self.takes_only(&["--s"])?;
            if self.s.is_empty() {
                reject!("the view dedekind_values needs --s");
            }
            Ok(Box::new(DedekindValues::new(ranges(&self.s)?, method)?))
        } else if self.view == View::CM_FIELDS {
            self.takes_only(&[])?;
            Ok(Box::new(CmFields(method)))
        } else if self.view == View::PADIC_VALUES {
            self.takes_only(&[&CHARACTER_FLAGS[..], &["--s", "a fraction", "--derivative"]].concat())?;
            self.padic_table(|primes| Ok(Box::new(self.padic_values(primes)?)))
        } else if self.view == View::IWASAWA_INVARIANTS {
            self.takes_only(&[&CHARACTER_FLAGS[..], &["--terms"]].concat())?;
            self.padic_table(|_| Ok(Box::new(Iwasawa(self.series()?))))
        } else if self.view == View::BRUMER_STARK_UNITS {
            self.takes_only(&["--N", "--modulus", "--norm", "--p", "--prime", "--smooth"])?;
            Ok(Box::new(self.units()?))
        } else {
            self.takes_only(&["--N", "--modulus", "--norm", "--s", "--classes"])?;
            Ok(Box::new(self.request()?))
        }
    }

    /// Refuses all else that is asked of each field.
    fn takes_only(&self, flags: &[&str]) -> Result<(), Error> {
        let given = [
            ("--N", !self.rational_moduli.is_empty()),
            ("--modulus", !self.moduli.is_empty()),
            ("--norm", !self.norms.is_empty()),
            ("--s", !self.s.is_empty()),
            ("--classes", self.principal_only),
            ("a fraction", !self.fractions.is_empty()),
            ("--p", !self.primes.is_empty()),
            ("--prime", !self.prime_ideals.is_empty()),
            ("--smooth", self.smooth.is_some()),
            ("--sqrt", self.sqrt.is_some()),
            ("--order", !self.orders.is_empty()),
            ("--character", !self.characters.is_empty()),
            ("--twist", !self.twists.is_empty()),
            ("--precision", self.precision.is_some()),
            ("--terms", self.terms.is_some()),
            ("--derivative", self.derivative > 0),
        ];
        match given.iter().find(|(flag, is_given)| *is_given && !flags.contains(flag)) {
            Some((flag, _)) => reject!("the view {} has no use for {flag}", self.view.name()),
            None => Ok(()),
        }
    }

    fn request(&self) -> Result<Request, Error> {
        if self.rational_moduli.is_empty() && self.moduli.is_empty() && self.norms.is_empty() {
            reject!("a build needs a modulus");
        }
        let method = self.options.method();
        let s = if self.s.is_empty() { &[0..=0] } else { &self.s[..] };
        Ok(Request {
            moduli: self.named_moduli()?,
            ks: ranges(s)?.iter().rev().map(check_s).collect::<Result<_, _>>()?,
            scope: if self.principal_only { Scope::Principal } else { Scope::All },
            engine: method.engine,
            budget: method.budget,
        })
    }

    fn padic_table(
        &self,
        questions: impl FnOnce(&[u64]) -> Result<Box<dyn Questions>, Error>,
    ) -> Result<Box<dyn Table>, Error> {
        let conductors = self.named_moduli()?;
        if self.primes.is_empty() {
            reject!("the view {} needs --p", self.view.name());
        }
        if self.sqrt.is_some() && conductors.count() > 0 {
            reject!("--sqrt stands for one character, so no conductor can go with it");
        }
        if conductors.count() == 0 && !(self.orders.is_empty() && self.characters.is_empty()) {
            reject!("--order and --character need a conductor: --N, --modulus or --norm");
        }
        let chosen: Result<_, Error> =
            self.characters.iter().map(|text| CharacterText::parse(text)).collect();
        let characters = Characters {
            sqrt: self
                .sqrt
                .as_deref()
                .map(printed_element)
                .transpose()
                .map_err(|error| error.at("--sqrt"))?,
            conductors,
            orders: ranges(&self.orders)?,
            chosen: chosen.map_err(|error| error.at("--character"))?,
            twists: ranges(&self.twists)?,
            primes: primes_in(&self.primes)?,
        };
        let questions = questions(&characters.primes)?;
        Ok(Box::new(PadicTable::new(characters, questions, self.options.method())))
    }

    fn padic_values(&self, primes: &[u64]) -> Result<Values, Error> {
        let integers = ranges(&self.s)?;
        if !(1..=MOST_ARGUMENTS).contains(&integers.count().saturating_add(self.fractions.len() as u64)) {
            reject!("the view padic_values needs --s, with at most {MOST_ARGUMENTS} arguments");
        }
        let mut arguments = rationals(&self.fractions)?;
        arguments.iter().try_for_each(|s| primes.iter().try_for_each(|&p| check_argument(s, p)))?;
        arguments.extend(integers.iter().map(|s| Rational::from_integer(s.into())));
        arguments.sort_unstable();
        arguments.dedup();
        let digits = check_precision(self.precision.unwrap_or(DEFAULT_PRECISION))?;
        Ok(Values { arguments, derivative: check_derivative(self.derivative)?, digits })
    }

    fn series(&self) -> Result<Option<Series>, Error> {
        match (self.precision, self.terms) {
            (None, None) => Ok(None),
            (None, Some(_)) => reject!("--terms needs --precision"),
            (Some(digits), terms) => Ok(Some(Series {
                digits: check_precision(digits)?,
                terms: check_terms(terms.unwrap_or(DEFAULT_TERMS))?,
            })),
        }
    }

    fn units(&self) -> Result<Units, Error> {
        if self.primes.is_empty() && self.prime_ideals.is_empty() {
            reject!("the view brumer_stark_units needs --prime or --p");
        }
        let mut moduli = self.named_moduli()?;
        if moduli.count() == 0 {
            moduli.rational = Ranges::single(1);
        }
        Ok(Units {
            moduli,
            typed: self
                .prime_ideals
                .iter()
                .map(|text| IdealText::of_flag("--prime")(text))
                .collect::<Result<_, _>>()?,
            below: primes_in(&self.primes)?,
            smoothing: self.smooth.as_deref().map(IdealText::of_flag("--smooth")).transpose()?,
            method: self.options.method(),
            checked: Default::default(),
        })
    }

    fn named_moduli(&self) -> Result<Moduli, Error> {
        Ok(Moduli {
            rational: ranges(&self.rational_moduli)?,
            ideals: moduli(&self.moduli)?,
            norms: ranges(&self.norms)?,
            typos: Typos::default(),
        })
    }
}
