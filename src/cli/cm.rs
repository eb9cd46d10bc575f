//! `zetadb cm`

use clap::{Arg, Args};

use super::options::{EngineFlag, FieldSources, JobLimits, ListFlags};
use crate::api::{CmClassNumber, Options, relative_class_number};
use crate::database::export::csv::inert;
use crate::field::AbelianField;
use crate::input::{Entry, ListOptions, Signature, excerpt};
use crate::runtime::error::{Result, reject};
use crate::runtime::progress::{Progress, Share};

const HEADER: [&str; 9] = [
    "label",
    "polynomial",
    "real_polynomial",
    "real_discriminant",
    "conductor",
    "roots_of_unity",
    "unit_index",
    "relative_class_number",
    "class_number",
];

/// Print the class numbers of CM fields, proved without GRH, as CSV
///
/// A field is given by its absolute polynomial, of degree up to 20. `conductor` is the finite part of the
/// conductor over the real subfield, written in the root of `real_polynomial`. `unit_index` is Hasse's.
/// An abelian field may be past the limits. What needs its real subfield is then left empty.
///
/// Example: zetadb cm --field x^4+549*x^2+75277
#[derive(Args)]
pub(crate) struct Cm {
    #[command(flatten)]
    sources: FieldSources,
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    limits: JobLimits,
}

/// The shared flags are described for totally real fields.
pub(super) fn speak_of_cm_fields(flag: Arg) -> Arg {
    let help = match flag.get_id().as_str() {
        "fields" => "A file of CM fields, or - for standard input",
        "field" => "One CM field, by a polynomial such as x^2+23, or a name such as Q(i) or Q(zeta_20)",
        "discriminant" => "Only the CM fields of these discriminants, with or without their sign",
        "degree" => "Only the CM fields of these degrees over Q",
        "max_degree" => "The largest degree of a real subfield, at most 10",
        "max_discriminant" => "The largest discriminant of a real subfield, at most 10^13",
        _ => return flag,
    };
    flag.help(help)
}

impl Cm {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        let options = ListOptions {
            signature: Signature::Cm,
            takes_abelian: self.engine.is_auto(),
            ..self.list.options(self.limits.limits())
        };
        let list = self.sources.read(options, &|_, _| Ok(()), progress)?;
        let stage = progress.stage("computing");
        let count = list.entries.len();
        let options = self.engine.options(&self.limits, progress);
        let rows_of =
            |entry: &Entry| Ok(vec![self.row(entry, &options, count, &stage.part(1.0 / count as f64))?]);
        super::output::stream_rows(&HEADER, &list, self.list.skip_invalid, rows_of)
    }

    fn row(&self, entry: &Entry, options: &Options, fields: usize, progress: &Share) -> Result<Vec<String>> {
        if let Some(field) = entry.past_the_limits() {
            return abelian_row(entry, &field, options, progress);
        }
        let poly = entry.polynomial();
        let found = CmClassNumber::new(self.limits.limits().cm_field(&poly)?, options, fields, progress)?;
        if let Some(stated) =
            entry.stated_class_number().filter(|&stated| found.class_number != stated.into())
        {
            reject!("the list states class number {stated}, but that of {poly} is {}", found.class_number);
        }
        let cells: [&dyn ToString; 9] = [
            &inert(entry.label()),
            &poly,
            &found.real_polynomial,
            &found.real_discriminant,
            &found.conductor,
            &found.roots_of_unity,
            &found.unit_index,
            &found.relative_class_number,
            &found.class_number,
        ];
        Ok(cells.iter().map(|cell| cell.to_string()).collect())
    }
}

fn abelian_row(
    entry: &Entry,
    field: &AbelianField,
    options: &Options,
    progress: &Share,
) -> Result<Vec<String>> {
    let poly = entry.polynomial();
    let found = relative_class_number(field, options, progress)?;
    let relative = &found.class_number;
    if let Some(stated) = entry.stated_class_number().filter(|&stated| !relative.divides(&stated.into())) {
        reject!("the list states class number {stated}, but that of {poly} is a multiple of {relative}");
    }
    tracing::warn!(
        "{}: class_number, real_polynomial and conductor are left empty, as they need the real subfield, which is past the limits",
        excerpt(&poly.to_string())
    );
    let cells: [&dyn ToString; 9] = [
        &inert(entry.label()),
        &poly,
        &"",
        &field.real_discriminant(),
        &"",
        &found.roots_of_unity,
        &found.unit_index,
        relative,
        &"",
    ];
    Ok(cells.iter().map(|cell| cell.to_string()).collect())
}
