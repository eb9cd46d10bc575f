//! `zetadb zeta`

use clap::Args;

use super::options::{EngineFlag, FieldSources, JobLimits, ListFlags};
use crate::api::ZetaValues;
use crate::arith::{Int, Poly, Rational};
use crate::database::export::csv::inert;
use crate::input::{Entry, ListOptions, Ranges};
use crate::runtime::error::Result;
use crate::runtime::progress::Progress;

const HEADER: [&str; 8] =
    ["label", "degree", "discriminant", "polynomial", "s", "numerator", "denominator", "value"];

/// Print the Dedekind zeta value zeta_K(s) of each field, as CSV
///
/// For s <= 0 the fraction is zeta_K(s). For even s > 0 it is zeta_K(s)*sqrt(D)/Pi^(n*s). `value` is
/// zeta_K(s) itself, in GP syntax. Rows come in the order of the list, and then by increasing s. An abelian
/// field may be past the limits on the degree and the discriminant.
///
/// Example: zetadb zeta --fields quintic --s -1
#[derive(Args)]
pub(crate) struct ZetaCommand {
    #[command(flatten)]
    sources: FieldSources,
    /// The arguments, such as -1 or -9..0 or 2,4
    #[arg(long, value_name = "RANGES", required = true, allow_hyphen_values = true)]
    s: Vec<Ranges>,
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    limits: JobLimits,
}

impl ZetaCommand {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        let zeta = ZetaValues::new(&Ranges::union(&self.s), self.engine.options(&self.limits, progress))?;
        let list = self.sources.read(
            ListOptions { takes_abelian: self.engine.is_auto(), ..self.list.options(self.limits.limits()) },
            &|order, _| zeta.admit(&order),
            progress,
        )?;
        let stage = progress.stage("computing");
        let fields = list.entries.len();
        let rows_of = |entry: &Entry| {
            let share = stage.part(1.0 / fields as f64);
            let poly = entry.polynomial();
            let (values, discriminant) = match entry.past_the_limits() {
                Some(field) => (zeta.of_abelian(&field, poly.degree(), &share)?, field.discriminant()),
                None => entry
                    .order()
                    .and_then(|order| Ok((zeta.of(&order, fields, &share)?, order.discriminant.clone())))?,
            };
            Ok(values.iter().map(|(s, value)| row(entry.label(), &poly, &discriminant, *s, value)).collect())
        };
        super::output::stream_rows(&HEADER, &list, self.list.skip_invalid, rows_of)
    }
}

fn row(label: &str, poly: &Poly, discriminant: &Int, s: i64, value: &Rational) -> Vec<String> {
    let degree = poly.degree();
    let cells: [&dyn ToString; 7] =
        [&inert(label), &degree, discriminant, poly, &s, value.numer(), value.denom()];
    let text = super::output::with_pi(value, s, degree, discriminant);
    cells.iter().map(|cell| cell.to_string()).chain([text]).collect()
}
