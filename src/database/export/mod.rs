//! Streaming exports: CSV, LaTeX, GP and JSON, by field, modulus, s and class.

pub(crate) mod csv;
mod gp;
mod json;
mod latex;
mod output;
mod sink;

use std::io::Write;

use self::sink::Sink;
use super::filter::Filter;
use super::store::Database;
use crate::runtime::error::{Error, Result};
use crate::runtime::progress::Progress;

pub(crate) use latex::{LatexOptions, Table};
pub(crate) use output::write_to;

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Csv,
    Latex(LatexOptions),
    Gp,
    Json,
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
