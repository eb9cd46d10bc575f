//! A file for GP's `read()`. Each row is a statement of its own, so any size fits GP's stack.

use std::io::{self, Write};

use super::sink::{Sink, formula, ideal_factors};
use crate::database::filter::Row;

const PREAMBLE: &str = r"\\ Partial zeta values from zetadb. After read(), zetadb is a list of rows
\\   [label, polynomial, discriminant, modulus, s, class, ideal, value].
\\ A modulus or an ideal is a vector of factors [m, g, e], each standing for (m, g)^e.
\\ zetadb_ideal(nf, factors) gives it in Hermite form, for nf = nfinit(polynomial).
\\ Every real place belongs to the modulus.
zetadb_ideal(nf, factors) = my(a = idealhnf(nf, 1)); for(i = 1, #factors, my(f = factors[i]); a = idealmul(nf, a, idealpow(nf, idealadd(nf, f[1], f[2]), f[3]))); a;
zetadb_row(class, ideal, value) = listput(zetadb, concat(zetadb_job, [class, ideal, value]));
zetadb = List();
";

pub(super) struct GpSink<'a> {
    out: &'a mut dyn Write,
    job: Option<i64>,
}

impl<'a> GpSink<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        out.write_all(PREAMBLE.as_bytes())?;
        Ok(Self { out, job: None })
    }
}

fn string(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n").replace('\t', r"\t");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}

/// With `'x`, which stays the variable even if the user has given x a value.
fn polynomial(text: &str) -> io::Result<String> {
    Ok(formula(text)?.replace('x', "'x"))
}

fn ideal(text: &str) -> io::Result<String> {
    let factor = |(base, exponent): (&str, &str)| {
        format!("[{base}{},{exponent}]", if base.contains(',') { "" } else { ",0" })
    };
    let factors: Vec<String> =
        ideal_factors(&polynomial(text)?).filter(|(base, _)| *base != "1").map(factor).collect();
    Ok(format!("[{}]", factors.join(",")))
}

impl Sink for GpSink<'_> {
    fn row(&mut self, row: Row) -> io::Result<()> {
        let job = row.job;
        let field = &row.job.field;
        if self.job.replace(job.id) != Some(job.id) {
            let label = string(&field.label);
            let poly = polynomial(&field.polynomial)?;
            let modulus = ideal(&job.modulus.text)?;
            writeln!(
                self.out,
                "zetadb_job = [{label}, {poly}, {}, {modulus}, {}];",
                field.discriminant, job.s
            )?;
        }
        writeln!(self.out, "zetadb_row({}, {}, {});", row.class, ideal(&row.ideal())?, row.value)
    }

    fn finish(&mut self) -> io::Result<()> {
        writeln!(self.out, "#zetadb")
    }
}
