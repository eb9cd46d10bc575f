//! Building and reading a database. Requests come as dictionaries, and ranges as pairs of ends.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use pyo3::prelude::*;
use zetadb::{BigInt, Build, Database, Filter};

use crate::call::Settings;

type Pairs = Vec<(i64, i64)>;

fn ranges(pairs: Pairs) -> Vec<RangeInclusive<i64>> {
    pairs.into_iter().map(|(first, last)| first..=last).collect()
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request {
    lists: Vec<PathBuf>,
    fields: Vec<String>,
    rational_moduli: Pairs,
    moduli: Vec<String>,
    norms: Pairs,
    s: Pairs,
    principal_only: bool,
    double_check: bool,
    skip_invalid: bool,
    threads: u16,
}

/// The new jobs and rows.
#[pyfunction]
pub(crate) fn build(
    py: Python<'_>,
    path: PathBuf,
    request: Request,
    settings: &Settings,
) -> PyResult<(u64, u64)> {
    let mut build = Build::default();
    build.lists = request.lists;
    build.fields = request.fields;
    build.moduli = request.moduli;
    build.rational_moduli = ranges(request.rational_moduli);
    build.norms = ranges(request.norms);
    build.s = ranges(request.s);
    build.principal_only = request.principal_only;
    build.double_check = request.double_check;
    build.skip_invalid = request.skip_invalid;
    build.threads = request.threads.into();
    settings.run(py, move |options| {
        build.options = options;
        build.run(path).map(|report| (report.jobs, report.rows))
    })
}

#[pyfunction]
pub(crate) fn check_database(py: Python<'_>, path: PathBuf) -> PyResult<()> {
    Settings::default().run(py, move |_| Database::open(path).map(drop))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Wanted {
    fields: Vec<String>,
    labels: Vec<String>,
    degrees: Pairs,
    discriminants: Pairs,
    rational_moduli: Pairs,
    moduli: Vec<String>,
    norms: Pairs,
    s: Pairs,
    classes: Pairs,
}

/// The columns of the view.
type Columns = (String, i64, i64, String, Option<i64>, String, i64, i64, i64, String, BigInt, BigInt);

#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    path: PathBuf,
    wanted: Wanted,
    settings: &Settings,
) -> PyResult<Vec<Columns>> {
    let mut filter = Filter::default();
    filter.fields = wanted.fields;
    filter.labels = wanted.labels;
    filter.moduli = wanted.moduli;
    filter.degrees = ranges(wanted.degrees);
    filter.discriminants = ranges(wanted.discriminants);
    filter.rational_moduli = ranges(wanted.rational_moduli);
    filter.norms = ranges(wanted.norms);
    filter.s = ranges(wanted.s);
    filter.classes = ranges(wanted.classes);
    settings.run(py, move |options| {
        filter.monitor = options.monitor;
        let mut rows = Vec::new();
        Database::open(path)?.for_each_value(&filter, |row| {
            let (numerator, denominator) = row.value.into_raw();
            rows.push((
                row.label,
                row.degree,
                row.discriminant,
                row.polynomial,
                row.rational_modulus,
                row.modulus,
                row.norm,
                row.s,
                row.class,
                row.ideal,
                numerator,
                denominator,
            ));
        })?;
        Ok(rows)
    })
}
