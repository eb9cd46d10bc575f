//! Streaming exports: CSV, LaTeX, GP and JSON, by field, modulus, s and class.

pub(crate) mod csv;
mod gp;
mod json;
mod latex;
mod output;

use std::io::{self, Write};

pub(crate) use latex::{LatexOptions, Table};
pub(crate) use output::write_to;

use super::filter::{Filter, Row};
use super::store::Database;
use crate::runtime::error::{Error, Result};
use crate::runtime::progress::Progress;

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Csv,
    Latex(LatexOptions),
    Gp,
    Json,
}

/// A format. It sees the rows in order.
trait Sink {
    fn row(&mut self, row: Row) -> io::Result<()>;
    fn finish(&mut self) -> io::Result<()>;
}

/// Writes the rows that pass a filter, and returns their number.
pub(crate) fn export(
    database: &Database,
    filter: &Filter,
    format: Format,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<u64> {
    let mut sink: Box<dyn Sink> = match format {
        Format::Csv => Box::new(csv::CsvSink::new(out).map_err(Error::io)?),
        Format::Latex(options) => Box::new(latex::LatexSink::new(out, options).map_err(Error::io)?),
        Format::Gp => Box::new(gp::GpSink::new(out).map_err(Error::io)?),
        Format::Json => Box::new(json::JsonSink::new(out)),
    };
    let count = filter.for_each_row(database, progress, |row| sink.row(row).map_err(Error::io))?;
    sink.finish().map_err(Error::io)?;
    Ok(count)
}

/// The factors of a printed ideal, each as its generators and its exponent: `3*(11,x+3)^2` gives
/// (`3`, `1`) and (`11,x+3`, `2`).
fn ideal_factors(text: &str) -> impl Iterator<Item = (&str, &str)> {
    crate::input::split_outside(text, '*').into_iter().map(|factor| {
        let (base, exponent) =
            factor.rsplit_once('^').filter(|(_, exponent)| !exponent.contains(')')).unwrap_or((factor, "1"));
        (base.trim_matches(['(', ')']), exponent)
    })
}

/// Stored text that goes out as mathematics, and so must be nothing else.
fn formula(text: &str) -> io::Result<&str> {
    if text.bytes().all(|c| c.is_ascii_digit() || b"x^*+-/ (),".contains(&c)) {
        Ok(text)
    } else {
        Err(io::Error::other(format!(
            "the database is damaged: {} is no polynomial or ideal",
            crate::input::excerpt(text)
        )))
    }
}
