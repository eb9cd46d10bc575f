//! `zetadb export`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::options::{Classes, DatabaseOption};
use crate::error::{Result, reject};
use crate::export::{Filter, Format, LatexOptions, Table, export, write_to};
use crate::input::{IdealText, Ranges, defining_polynomial};
use crate::store::Database;

/// Write stored values as CSV, LaTeX, GP or JSON
///
/// Rows are ordered by field, modulus, s and class. A row must pass every filter; --N, --modulus and
/// --norm together count as one.
#[derive(Args)]
pub(crate) struct Export {
    #[command(flatten)]
    database: DatabaseOption,
    /// The format
    #[arg(long, default_value = "csv")]
    format: FormatName,
    /// The file to write, replaced only when the export is complete [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The LaTeX table [default: principal, or classes if --class or --classes all asks for others]
    #[arg(long)]
    table: Option<TableName>,
    /// Write a whole LaTeX document, and not a fragment
    #[arg(long)]
    document: bool,
    /// Only the field of this polynomial
    #[arg(long, value_name = "POLY", allow_hyphen_values = true, help_heading = "Filters")]
    field: Vec<String>,
    /// Only the field with this label
    #[arg(long, allow_hyphen_values = true, help_heading = "Filters")]
    label: Vec<String>,
    /// Only fields of these discriminants
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    discriminant: Vec<Ranges>,
    /// Only fields of these degrees
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    degree: Vec<Ranges>,
    /// Only the moduli N*O_K
    #[arg(long = "N", value_name = "RANGES", help_heading = "Filters")]
    rational: Vec<Ranges>,
    /// Only this modulus, however it is written
    #[arg(long, value_name = "IDEAL", help_heading = "Filters")]
    modulus: Vec<IdealText>,
    /// Only moduli of these norms
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    norm: Vec<Ranges>,
    /// Only these s
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true, help_heading = "Filters")]
    s: Vec<Ranges>,
    /// Only these class numbers
    #[arg(long, value_name = "RANGES", help_heading = "Filters")]
    class: Vec<Ranges>,
    /// All classes, or class 0 alone
    #[arg(long, conflicts_with = "class", help_heading = "Filters")]
    classes: Option<Classes>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    /// The columns of the view zeta_values, with a header line
    Csv,
    /// Tables under a heading for each field
    Latex,
    /// A file for PARI/GP's read()
    Gp,
    /// An array of objects, with the numerator and denominator as strings
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum TableName {
    /// The paper's table of N*zeta for b = O_K
    Principal,
    /// Every class with its ideal, breaking across pages
    Classes,
}

impl Export {
    pub(crate) fn run(self) -> Result<()> {
        let mut classes = if self.classes == Some(Classes::Principal) {
            Ranges::single(0)
        } else {
            Ranges::union(&self.class)
        };
        let wants_others =
            self.classes == Some(Classes::All) || classes.bounds().is_some_and(|bounds| bounds != (0, 0));
        let latex = |table| Format::Latex(LatexOptions { table, is_document: self.document });
        let format = match (self.format, self.table, wants_others) {
            (FormatName::Latex, Some(TableName::Principal), true) => {
                reject!("--table principal shows only class 0")
            }
            (FormatName::Latex, Some(TableName::Classes), _) | (FormatName::Latex, None, true) => {
                latex(Table::Classes)
            }
            (FormatName::Latex, ..) => {
                classes = Ranges::single(0);
                latex(Table::Principal)
            }
            _ if self.table.is_some() || self.document => {
                reject!("--table and --document need --format latex")
            }
            (FormatName::Csv, ..) => Format::Csv,
            (FormatName::Gp, ..) => Format::Gp,
            (FormatName::Json, ..) => Format::Json,
        };
        let filter = Filter {
            polynomials: self
                .field
                .iter()
                .map(|text| Ok(defining_polynomial(text)?.to_string()))
                .collect::<Result<_>>()?,
            labels: self.label,
            degrees: Ranges::union(&self.degree),
            discriminants: Ranges::union(&self.discriminant),
            rational: Ranges::union(&self.rational),
            moduli: self.modulus,
            norms: Ranges::union(&self.norm),
            s: Ranges::union(&self.s),
            classes,
        };
        let database = Database::open(&self.database.db)?;
        if write_to(self.output.as_deref(), |out| export(&database, &filter, format, out))? == 0 {
            tracing::warn!("no stored value passes the filters");
        }
        Ok(())
    }
}
