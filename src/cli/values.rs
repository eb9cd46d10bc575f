//! `zetadb value` and `zetadb stickelberger`

use clap::Args;

use super::options::{EngineFlag, JobLimits, OneField, OneModulus};
use super::print;
use crate::engine::{Engines, Scope};
use crate::error::Result;
use crate::export::csv::CsvWriter;
use crate::field::{Field, class_text};
use crate::input::limits::check_s;
use crate::input::{Entry, IdealText};
use crate::progress::{Progress, Share};
use crate::query::Query;

/// The field of an entry. A wrong modulus shows before its units are computed.
pub(super) fn field_for(entry: &Entry, modulus: &IdealText, progress: &Progress) -> Result<Field> {
    modulus.modulus(&entry.order()?)?;
    let _stage = progress.stage("finding the units and class groups");
    entry.field()
}

#[derive(Args)]
struct Place {
    #[command(flatten)]
    field: OneField,
    #[command(flatten)]
    modulus: OneModulus,
    /// The argument s <= 0
    #[arg(long, default_value_t = 0, allow_hyphen_values = true)]
    s: i64,
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    limits: JobLimits,
}

impl Place {
    fn ask(
        &self,
        scope: Scope,
        progress: &Progress,
        question: impl FnOnce(&Query, &Engines, usize, &Share) -> Result<()>,
    ) -> Result<()> {
        let (k, modulus) = (check_s(self.s)?, self.modulus.text());
        let field = field_for(&self.field.entry(self.limits.limits())?, modulus, progress)?;
        let query = Query::of_text(&field, modulus)?;
        question(
            &query,
            &query.engines(self.engine.method(&self.limits), &[k], scope),
            k,
            &progress.stage("computing"),
        )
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
        self.place.ask(Scope::Principal, progress, |query, engines, k, stage| {
            let value = query.value(engines, k, query.class_of(&self.ideal)?, stage)?;
            print(|out| writeln!(out, "{value}"))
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
        self.place.ask(Scope::All, progress, |query, engines, k, stage| {
            let (element, generators) =
                (query.stickelberger(engines, k, &self.smooth, stage)?, query.group.generators());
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
