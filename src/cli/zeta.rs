//! `zetadb zeta`

use clap::Args;

use super::options::{EngineFlag, FieldSources, JobLimits, ListFlags};
use crate::api::ZetaValues;
use crate::arith::Rational;
use crate::database::export::csv::inert;
use crate::field::Order;
use crate::input::{Entry, Ranges};
use crate::runtime::error::Result;
use crate::runtime::progress::Progress;

const HEADER: [&str; 8] =
    ["label", "degree", "discriminant", "polynomial", "s", "numerator", "denominator", "value"];

/// Print the Dedekind zeta value zeta_K(s) of each field, as CSV
///
/// For s <= 0 the fraction is zeta_K(s). For even s > 0 it is zeta_K(s)*sqrt(D)/Pi^(n*s). `value` is
/// zeta_K(s) itself, in GP syntax. Rows come in the order of the list, and then by increasing s.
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
            self.list.options(self.limits.limits()),
            &|order, _| zeta.admit(&order),
            progress,
        )?;
        let stage = progress.stage("computing");
        let fields = list.entries.len();
        let rows_of = |entry: &Entry| {
            let order = entry.order()?;
            let values = zeta.of(&order, fields, &stage.part(1.0 / fields as f64))?;
            Ok(values.iter().map(|(s, value)| row(entry, &order, *s, value)).collect())
        };
        super::output::stream_rows(&HEADER, &list, self.list.skip_invalid, rows_of)
    }
}

fn row(entry: &Entry, order: &Order, s: i64, value: &Rational) -> Vec<String> {
    let cells: [&dyn ToString; 7] = [
        &inert(entry.label()),
        &order.degree(),
        &order.discriminant,
        &order.poly,
        &s,
        value.numer(),
        value.denom(),
    ];
    cells.iter().map(|cell| cell.to_string()).chain([gp_value(order, s, value)]).collect()
}

fn gp_value(order: &Order, s: i64, rational: &Rational) -> String {
    match (s, order.degree() as i64) {
        (..=0, _) => rational.to_string(),
        (_, 1) => format!("{rational}*Pi^{s}"),
        (_, n) => format!("{rational}*Pi^{}/sqrt({})", n * s, order.discriminant),
    }
}
