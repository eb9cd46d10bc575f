//! `zetadb zeta`

use clap::Args;
use rayon::prelude::*;

use super::options::{EngineFlag, FieldSources, JobLimits, ListFlags};
use crate::arith::Rational;
use crate::engine::Method;
use crate::error::Result;
use crate::export::csv::inert;
use crate::field::Order;
use crate::input::limits::check_zeta_s;
use crate::input::{Entry, Ranges};
use crate::lseries::real::RealSeries;
use crate::lseries::zeta::rational_part;
use crate::progress::{Progress, Share};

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
        let arguments = Ranges::union(&self.s);
        let ks: Vec<usize> = arguments.iter().map(check_zeta_s).collect::<Result<_>>()?;
        let (method, options) =
            (self.engine.options(&self.limits, progress).method(), self.list.options(self.limits.limits()));
        let hardest = ks.into_iter().filter(|k| k % 2 == 1).max().unwrap_or(0);
        let admit = |order: Order| RealSeries::new(&order, None, method, 1).admit(hardest).map(drop);
        let list = self.sources.read(options, &admit, progress)?;
        let (stage, arguments) = (progress.stage("computing"), arguments.iter().collect::<Vec<_>>());
        let rows_of = |entry: &Entry| {
            let share = stage.part(1.0 / list.entries.len() as f64);
            rows(entry, &arguments, method, list.entries.len(), &share)
                .map_err(|error| error.at(list.place(entry)))
        };
        super::stream_rows(&HEADER, &list.entries, rows_of)
    }
}

fn rows(
    entry: &Entry,
    arguments: &[i64],
    method: Method,
    fields: usize,
    progress: &Share,
) -> Result<Vec<Vec<String>>> {
    let order = entry.order()?;
    let zeta = RealSeries::new(&order, None, method, fields);
    let row = |&s: &i64| {
        let value = rational_part(&zeta, s, &progress.part(1.0 / arguments.len() as f64))?;
        let cells: [&dyn ToString; 7] = [
            &inert(entry.label()),
            &order.degree(),
            &order.discriminant,
            &order.poly,
            &s,
            value.numer(),
            value.denom(),
        ];
        Ok(cells.iter().map(|cell| cell.to_string()).chain([gp_value(&order, s, &value)]).collect())
    };
    arguments.par_iter().map(row).collect()
}

fn gp_value(order: &Order, s: i64, rational: &Rational) -> String {
    match (s, order.degree() as i64) {
        (..=0, _) => rational.to_string(),
        (_, 1) => format!("{rational}*Pi^{s}"),
        (_, n) => format!("{rational}*Pi^{}/sqrt({})", n * s, order.discriminant),
    }
}
