//! `zetadb value`, `zetadb lvalues` and `zetadb stickelberger`

use clap::Args;

use super::options::{CoefficientFlag, EngineFlag, JobLimits};
use super::print;
use crate::arith::Rational;
use crate::error::Result;
use crate::export::csv::CsvWriter;
use crate::field::class_text;
use crate::input::limits::check_s;
use crate::input::{Entry, IdealText};
use crate::progress::Progress;
use crate::query::Query;

#[derive(Args)]
struct Place {
    /// The field, by a polynomial such as x^3-4*x-1
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    field: String,
    /// The modulus f, such as 12 or '3*(11,x+3)^2'. Every real place is included
    #[arg(long, value_name = "IDEAL", allow_hyphen_values = true, value_parser = IdealText::of_flag("--modulus"))]
    modulus: IdealText,
    /// The argument s <= 0
    #[arg(long, default_value_t = 0, allow_hyphen_values = true)]
    s: i64,
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    coefficients: CoefficientFlag,
    #[command(flatten)]
    limits: JobLimits,
}

impl Place {
    fn ask(&self, progress: &Progress, question: impl FnOnce(&Query) -> Result<()>) -> Result<()> {
        check_s(self.s)?;
        let entry = Entry::of_argument(&self.field, self.coefficients.order(), self.limits.limits())?;
        // A wrong modulus shows before the units are computed.
        self.modulus.modulus(&entry.order()?)?;
        let _stage = progress.stage("finding the units and class groups");
        let method = self.engine.method(&self.limits);
        question(&Query::new(&entry.field()?, &self.modulus, self.s, method, progress)?)
    }
}

/// Print one value zeta_f(b, s), with no database
///
/// It is the sum of Norm(a)^-s over the integral ideals a, prime to f, in the narrow ray class of b
/// itself (not of its inverse).
#[derive(Args)]
pub(crate) struct Value {
    #[command(flatten)]
    place: Place,
    /// The ideal b, prime to f
    #[arg(long, default_value = "1", allow_hyphen_values = true, value_parser = IdealText::of_flag("--ideal"))]
    ideal: IdealText,
}

impl Value {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        self.place.ask(progress, |query| {
            query.value(&self.ideal).and_then(|value| print(|out| writeln!(out, "{value}")))
        })
    }
}

/// Print the exact L(chi, s) of every narrow ray class character, as CSV
///
/// L(chi, s) is the sum of chi(b)*zeta_f(b, s) over the classes b, so the Euler factors at the primes of
/// f are removed.
///
/// `character` is [r_1,r_2,...] with chi(P_i) = exp(2*Pi*I*r_i) on the `generators` P_i, those that the
/// database stores. `conductor` is the finite part of the conductor; `infinite` has 1 for each real place
/// in it, the places ordered by the value of x. `value` is a polynomial in z = exp(2*Pi*I/order).
#[derive(Args)]
pub(crate) struct Lvalues {
    #[command(flatten)]
    place: Place,
    /// Give the value of the primitive character: keep the Euler factors outside the conductor
    #[arg(long)]
    primitive: bool,
}

fn vector(entries: impl Iterator<Item = impl ToString>) -> String {
    format!("[{}]", entries.map(|entry| entry.to_string()).collect::<Vec<_>>().join(","))
}

impl Lvalues {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        self.place.ask(progress, |query| {
            let rows = query.lvalues(self.primitive)?;
            let generators = vector(query.group.generators().into_iter().map(|generator| generator.ideal));
            print(|out| {
                let mut table = CsvWriter::new(
                    out,
                    &["character", "order", "conductor", "value", "infinite", "generators"],
                )?;
                let (stage, each) = (progress.stage("writing"), 1.0 / rows.len() as f64);
                for row in rows {
                    stage.advance(each);
                    let character =
                        vector(row.values.iter().map(|&e| Rational::new(e.into(), row.order().into())));
                    let infinite =
                        vector((0..query.group.field.degree()).map(|i| row.ramified_places >> i & 1));
                    let (value, denominator) = row.value();
                    table.record(&[
                        &character,
                        &row.order(),
                        &row.conductor,
                        &value.text('z', denominator),
                        &infinite,
                        &generators,
                    ])?;
                }
                table.flush()
            })
        })
    }
}

/// Print the Stickelberger element, as CSV
///
/// The element is the sum of zeta_f(b, s)*[b]^-1 over the narrow ray classes b. The row of a class b holds
/// the coefficient of its INVERSE, [b]^-1.
///
/// The set S, whose Euler factors are removed, is the primes that divide f together with all infinite
/// places. The Artin map sends [P] to the arithmetic Frobenius. With --smooth, the element is multiplied by
/// 1 - Norm(P)^(1-s)*[P]^-1 for each prime P of T.
#[derive(Args)]
pub(crate) struct Stickelberger {
    #[command(flatten)]
    place: Place,
    /// The set T: the different primes that divide this ideal, which must be prime to f
    #[arg(long, value_name = "IDEAL", allow_hyphen_values = true, value_parser = IdealText::of_flag("--smooth"))]
    smooth: Vec<IdealText>,
}

impl Stickelberger {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        self.place.ask(progress, |query| {
            let (element, generators) = (query.stickelberger(&self.smooth)?, query.group.generators());
            print(|out| {
                let mut table = CsvWriter::new(out, &["class", "ideal", "numerator", "denominator"])?;
                for class in 0..element.numerators.len() {
                    let value = element.value(class);
                    table.record(&[
                        &class,
                        &class_text(&generators, class as u64),
                        value.numer(),
                        value.denom(),
                    ])?;
                }
                table.flush()
            })
        })
    }
}
