//! LaTeX tables under a heading for each field: the paper's grid of N·ζ for b = O_K, or a table of
//! all classes that breaks across pages.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use super::{Row, Sink, formula, ideal_factors};
use crate::arith::{Int, Rational};
use crate::store::FieldRecord;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Table {
    /// The caller passes only class 0.
    Principal,
    Classes,
}

#[derive(Clone, Copy)]
pub(crate) struct LatexOptions {
    pub(crate) table: Table,
    /// A whole document, and not a fragment.
    pub(crate) is_document: bool,
}

/// The width of the text, in digits of 5 pt. A pair of columns takes about 6 more than its entries.
const LINE_DIGITS: usize = 88;

/// The rows of one block of the grid, as in the paper.
const GRID_ROWS: usize = 3;

pub(super) struct LatexSink<'a> {
    out: &'a mut dyn Write,
    options: LatexOptions,
    field: Option<Arc<FieldRecord>>,
    /// For each s, the pairs (N, N·ζ) of the present field that wait for the grid.
    grids: BTreeMap<i64, Vec<(i64, String)>>,
    /// The job of the last row of the long table, if one is open.
    open_table: Option<i64>,
    has_rows: bool,
}

impl<'a> LatexSink<'a> {
    pub(super) fn new(out: &'a mut dyn Write, options: LatexOptions) -> io::Result<Self> {
        out.write_all(if options.is_document {
            b"\\documentclass{article}\n\\usepackage[margin=2.4cm]{geometry}\n\\usepackage{longtable}\n\\begin{document}\n"
        } else {
            b"% Partial zeta values from zetadb. The preamble needs \\usepackage{longtable}.\n"
        })?;
        Ok(Self { out, options, field: None, grids: BTreeMap::new(), open_table: None, has_rows: false })
    }

    fn heading(&mut self, field: &FieldRecord) -> io::Result<()> {
        let label = if field.label.is_empty() {
            String::new()
        } else {
            format!("\\texttt{{{}}}: ", text(&field.label))
        };
        let equation = mathematics(formula(&field.polynomial)?);
        // The penalties ask for a new page when fewer than eight lines are left on this one.
        writeln!(
            self.out,
            "\n\\par\\vskip 0pt plus 8\\baselineskip\\penalty-100\\vskip 0pt plus -8\\baselineskip\\bigskip"
        )?;
        writeln!(
            self.out,
            "\\noindent {label}$K=\\mathbf{{Q}}(\\theta)$, where ${equation}=0$ (discriminant ${}$).\\par\\nopagebreak",
            field.discriminant
        )
    }

    fn finish_field(&mut self) -> io::Result<()> {
        if self.open_table.take().is_some() {
            writeln!(self.out, "\\end{{longtable}}")?;
        }
        std::mem::take(&mut self.grids).into_iter().try_for_each(|(s, entries)| self.grid(s, &entries))
    }

    /// Blocks whose columns run down through N. A table from N = 2 starts with a gap, as the paper's do.
    fn grid(&mut self, s: i64, entries: &[(i64, String)]) -> io::Result<()> {
        let gap = (entries[0].0 == 2 && entries.len() >= GRID_ROWS).then_some(None);
        let cells: Vec<Option<&(i64, String)>> = gap.into_iter().chain(entries.iter().map(Some)).collect();
        let zeta = if s == 0 { "\\zeta".to_owned() } else { format!("\\zeta({s})") };
        let width = |column: &&[Option<&(i64, String)>]| {
            let least = if s == 0 { 5 } else { 10 };
            let widths = column.iter().flatten().map(|(n, value)| {
                n.to_string().len().max(2) + (value.len() + usize::from(value.starts_with('-'))).max(least)
            });
            widths.max().unwrap_or(0) + 3
        };
        let columns: Vec<_> = cells.chunks(GRID_ROWS).collect();
        let mut rest = &columns[..];
        while !rest.is_empty() {
            let fitting = (1..=rest.len().min(8))
                .take_while(|&count| rest[..count].iter().map(width).sum::<usize>() <= LINE_DIGITS)
                .count();
            let block;
            (block, rest) = rest.split_at(fitting.max(1));
            writeln!(
                self.out,
                "\\begin{{center}}\\setlength{{\\tabcolsep}}{{3pt}}\n\\begin{{tabular}}{{{}}}\n\\hline",
                "|c|r|".repeat(block.len())
            )?;
            writeln!(
                self.out,
                "{}\\\\\n\\hline\\hline",
                vec![format!("$N$&$N\\cdot{zeta}$"); block.len()].join("&")
            )?;
            for line in 0..block[0].len() {
                let cell = |column: &&[Option<&(i64, String)>]| {
                    column
                        .get(line)
                        .copied()
                        .flatten()
                        .map_or("&".into(), |(n, value)| format!("${n}$&${value}$"))
                };
                writeln!(self.out, "{}\\\\", block.iter().map(cell).collect::<Vec<_>>().join("&"))?;
            }
            writeln!(self.out, "\\hline\n\\end{{tabular}}\n\\end{{center}}")?;
        }
        Ok(())
    }

    fn long_row(&mut self, row: &Row) -> io::Result<()> {
        match self.open_table.replace(row.job.id) {
            None => self.out.write_all(
                b"\\begin{longtable}{|p{0.17\\linewidth}|r|r|p{0.36\\linewidth}|p{0.2\\linewidth}|}\n\\hline\n\
                  $f$&$s$&class&$b$&\\hfill$\\zeta_f(b,s)$\\\\\n\\hline\\hline\n\\endhead\n\\hline\n\\endfoot\n",
            )?,
            Some(last) if last != row.job.id => writeln!(self.out, "\\hline")?,
            Some(_) => {}
        }
        let (modulus, ideal) = (ideal(&row.job.modulus.text)?, ideal(&row.ideal())?);
        let value = breakable(&row.value.to_string());
        writeln!(
            self.out,
            "\\raggedright${modulus}$&${}$&${}$&\\raggedright${ideal}$&\\raggedleft${value}$\\tabularnewline",
            row.job.s, row.class
        )
    }
}

impl Sink for LatexSink<'_> {
    fn row(&mut self, row: Row) -> io::Result<()> {
        let field = &row.job.field;
        if !self.field.as_ref().is_some_and(|last| Arc::ptr_eq(last, field)) {
            self.finish_field()?;
            self.heading(field)?;
            (self.field, self.has_rows) = (Some(field.clone()), true);
        }
        let scaled = |n: i64| {
            (n, Rational::new(row.value.numer() * Int::from(n), row.value.denom().clone()).to_string())
        };
        // What the grid cannot hold, an ideal modulus or a very long value, goes into the long table.
        match row.job.modulus.rational.filter(|_| self.options.table == Table::Principal).map(scaled) {
            Some(entry) if entry.1.len() < LINE_DIGITS * 2 / 3 => {
                self.grids.entry(row.job.s).or_default().push(entry)
            }
            _ => self.long_row(&row)?,
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.finish_field()?;
        match (self.options.is_document, self.has_rows) {
            (true, true) => writeln!(self.out, "\\end{{document}}"),
            (true, false) => writeln!(self.out, "No values.\n\\end{{document}}"),
            (false, _) => Ok(()),
        }
    }
}

/// A polynomial in θ. Its exponents are single digits.
fn mathematics(polynomial: &str) -> String {
    let term = |term: &str| match term.split_once('/') {
        Some((before, after)) => {
            let (start, numerator) =
                before.split_at(before.trim_end_matches(|c: char| c.is_ascii_digit()).len());
            let (denominator, rest) =
                after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len()));
            format!("{start}\\frac{{{numerator}}}{{{denominator}}}{rest}")
        }
        None => term.to_owned(),
    };
    polynomial
        .split_inclusive(['+', '-'])
        .map(term)
        .collect::<String>()
        .replace(['*', ' '], "")
        .replace('x', "\\theta ")
}

fn ideal(text: &str) -> io::Result<String> {
    let power = |(base, exponent): (&str, &str)| {
        let base = if base.contains(',') { format!("({})", mathematics(base)) } else { base.to_owned() };
        if exponent == "1" { base } else { format!("{base}^{{{exponent}}}") }
    };
    Ok(ideal_factors(formula(text)?).map(power).collect::<Vec<_>>().join("\\cdot"))
}

/// A number that may break across lines.
fn breakable(number: &str) -> String {
    number.as_bytes().chunks(16).map(String::from_utf8_lossy).collect::<Vec<_>>().join("\\allowbreak ")
}

/// A label in typewriter type, with every character as itself. One that pdflatex lacks shows its code.
fn text(label: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || " .,:;()+-=/*@".contains(c) => c.to_string(),
        _ if c.is_ascii_graphic() => format!("\\symbol{{{}}}{{}}", u32::from(c)),
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    label.chars().map(escape).collect()
}
