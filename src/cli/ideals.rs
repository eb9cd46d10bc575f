//! `zetadb ideals` and `zetadb group`

use clap::Args;

use super::options::{FieldLimits, OneField, OneModulus};
use super::values::field_for;
use super::{print, vector};
use crate::error::{Error, Result};
use crate::export::csv::CsvWriter;
use crate::field::{Modulus, class_text};
use crate::input::limits::check_positive;
use crate::input::{IdealText, Ranges};
use crate::progress::Progress;
use crate::query::Query;

/// Print the ideals of given norms, as CSV
///
/// They are written as every other command prints and reads them. `prime` is true or false.
#[derive(Args)]
pub(crate) struct Ideals {
    #[command(flatten)]
    field: OneField,
    /// The norms, such as 11 or 1..100
    #[arg(long, value_name = "RANGES", required = true, allow_hyphen_values = true)]
    norm: Vec<Ranges>,
    #[command(flatten)]
    limits: FieldLimits,
}

impl Ideals {
    pub(crate) fn run(self) -> Result<()> {
        let norms = Ranges::union(&self.norm);
        check_positive("--norm", &norms)?;
        let order = self.field.entry(self.limits.limits())?.order()?;
        super::write_to(None, |out| {
            let mut table = CsvWriter::new(out, &["norm", "ideal", "prime"]).map_err(Error::io)?;
            for norm in norms.iter() {
                let mut ideals = Modulus::of_norm(&order, norm as u64)?;
                ideals.sort_by(|a, b| a.text.cmp(&b.text));
                for ideal in ideals {
                    table
                        .record(&[&norm, &ideal.text, &matches!(ideal.factors[..], [(_, 1)])])
                        .map_err(Error::io)?;
                }
            }
            table.flush().map_err(Error::io)
        })
    }
}

/// Show a narrow ray class group, and the number of an ideal's class
///
/// `structure` lists the orders of its cyclic factors. With the generators P_i and their relative orders m_i, class
/// number e_1 + m_1*(e_2 + m_2*(...)) is that of the product of the P_i^e_i.
#[derive(Args)]
pub(crate) struct Group {
    #[command(flatten)]
    field: OneField,
    #[command(flatten)]
    modulus: OneModulus,
    /// An ideal prime to f, whose class is wanted
    #[arg(long, allow_hyphen_values = true, value_parser = IdealText::of_flag("--ideal"))]
    ideal: Option<IdealText>,
    #[command(flatten)]
    limits: FieldLimits,
}

impl Group {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        let field = field_for(&self.field.entry(self.limits.limits())?, self.modulus.text(), progress)?;
        let query = Query::of_text(&field, self.modulus.text())?;
        let (group, generators) = (&query.group, query.group.generators());
        let class = self
            .ideal
            .as_ref()
            .map(|ideal| query.class_of(ideal))
            .transpose()?
            .map(|class| group.number_of(&class));
        print(|out| {
            writeln!(
                out,
                "field: {}\nmodulus: {}\nnorm: {}",
                field.order.poly, group.modulus.text, group.modulus.norm
            )?;
            writeln!(
                out,
                "order: {}\nstructure: {}",
                group.group().order(),
                vector(group.group().invariants.iter())
            )?;
            writeln!(out, "generators: {}", vector(generators.iter().map(|generator| &generator.ideal)))?;
            writeln!(
                out,
                "relative orders: {}",
                vector(generators.iter().map(|generator| generator.relative_order))
            )?;
            class.map_or(Ok(()), |class| {
                writeln!(out, "class: {class}\nclass ideal: {}", class_text(&generators, class as u64))
            })
        })
    }
}
