//! The table of a view that has one row for each job. Its rows are seen twice: first to measure the columns.

use std::io::{self, Write};

use super::page::{END_TABLE, TEXT_POINTS, begin_document, begin_table, end_document};
use super::words::Words;
use crate::database::export::sink::Sink;
use crate::tables::{Cell, Column, Schema, View};

/// The space on each side of a column, in points.
const MARGIN: f64 = 4.0;

/// For each character that a heading shows.
const HEADING_POINTS: f64 = 7.0;

/// The margins, the indent and the colon of a line below a row.
const BELOW_POINTS: f64 = 2.0 * MARGIN + 20.0;

const UNBROKEN_LINES: usize = 8;

/// So that a cell as wide as its column fits it, however the sums round.
const SLACK: f64 = 0.01;

pub(in crate::database::export) struct Measures {
    schema: &'static Schema,
    /// Each with the width of its widest cell.
    columns: Vec<(&'static Column, f64)>,
}

impl Measures {
    pub(in crate::database::export) fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            columns: View::Rows(schema).columns().into_iter().map(|column| (column, 0.0)).collect(),
        }
    }

    pub(in crate::database::export) fn add(&mut self, cells: &[Cell]) {
        for (position, (column, width)) in
            self.columns.iter_mut().enumerate().filter(|(_, (column, _))| !column.heading.is_empty())
        {
            *width = width.max(words(column, cells, position).width());
        }
    }

    /// The columns that are not empty: those of the table, and those that go below their rows to make it fit.
    /// Narrow ones keep their widths, and the others share what is left of the line.
    fn shown(&self) -> [Vec<Shown>; 2] {
        let shown = |(position, &(column, width)): (usize, &(&'static Column, f64))| {
            (width > 0.0).then(|| Shown {
                position,
                column,
                width: width.max(heading_width(column.heading)) + SLACK,
            })
        };
        let mut columns: Vec<Shown> = self.columns.iter().enumerate().filter_map(shown).collect();
        columns.sort_by(|a, b| a.width.total_cmp(&b.width));
        let mut below = Vec::new();
        while columns.iter().map(|shown| shown.width + 2.0 * MARGIN).sum::<f64>() > TEXT_POINTS
            && let Some(widest) = columns.iter().rposition(|shown| shown.column.may_go_below)
        {
            let shown = columns.remove(widest);
            below.push(Shown {
                width: TEXT_POINTS - BELOW_POINTS - heading_width(shown.column.heading),
                ..shown
            });
        }
        below.sort_by_key(|column| column.position);
        let count = columns.len();
        let mut left = TEXT_POINTS - 2.0 * MARGIN * count as f64;
        for (done, column) in columns.iter_mut().enumerate() {
            column.width = column.width.min(left / (count - done) as f64);
            left -= column.width;
        }
        columns.sort_by_key(|column| column.position);
        [columns, below]
    }
}

fn words(column: &Column, cells: &[Cell], position: usize) -> Words {
    Words::new(
        column.kind,
        &column.typeset.map_or_else(|| cells[position].clone(), |typeset| Cell::text(typeset(cells))),
    )
}

/// A control word counts as one character.
fn heading_width(heading: &str) -> f64 {
    let plain = heading
        .split('\\')
        .enumerate()
        .map(|(i, part)| if i == 0 { part } else { part.trim_start_matches(char::is_alphabetic) });
    let characters =
        plain.flat_map(str::chars).filter(|c| !"${}^_".contains(*c)).count() + heading.matches('\\').count();
    HEADING_POINTS * characters as f64
}

struct Shown {
    position: usize,
    column: &'static Column,
    width: f64,
}

pub(in crate::database::export) struct LatexTable<'a> {
    out: &'a mut dyn Write,
    columns: Vec<Shown>,
    below: Vec<Shown>,
    is_document: bool,
}

impl<'a> LatexTable<'a> {
    pub(in crate::database::export) fn new(
        out: &'a mut dyn Write,
        measures: &Measures,
        is_document: bool,
    ) -> io::Result<Self> {
        begin_document(out, is_document, &format!("The view {}", measures.schema.view))?;
        let [columns, below] = measures.shown();
        if !columns.is_empty() {
            let side = |shown: &Shown| {
                if shown.column.kind.is_number() { 'r' } else { 'l' }
            };
            let sides: String = columns.iter().map(side).collect();
            let headings: Vec<&str> = columns.iter().map(|shown| shown.column.heading).collect();
            let head = format!(
                "\\hline\\noalign{{\\smallskip}}\n{}\\\\\n\\noalign{{\\smallskip}}\\hline\\noalign{{\\smallskip}}\n",
                headings.join("&")
            );
            writeln!(
                out,
                "\\begingroup\\setlength{{\\tabcolsep}}{{{MARGIN}pt}}\\renewcommand{{\\arraystretch}}{{1.15}}"
            )?;
            begin_table(out, measures.schema.caption, (columns.len(), &sides), &head)?;
            writeln!(out, "\\noalign{{\\smallskip}}\\hline\n\\endfoot")?;
        }
        Ok(Self { out, columns, below, is_document })
    }
}

impl Sink<Vec<Cell>> for LatexTable<'_> {
    fn row(&mut self, cells: Vec<Cell>) -> io::Result<()> {
        let lines = |shown: &Shown| words(shown.column, &cells, shown.position).lines(shown.width);
        let columns: Vec<Vec<String>> = self.columns.iter().map(lines).collect();
        let across = |line: usize| {
            columns
                .iter()
                .map(|lines| lines.get(line).map_or("", String::as_str))
                .collect::<Vec<_>>()
                .join("&")
        };
        let mut all: Vec<String> = (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(across).collect();
        for shown in &self.below {
            for (number, line) in lines(shown).iter().enumerate() {
                let heading = format!("{}:", shown.column.heading);
                let heading = if number == 0 { heading } else { format!("\\phantom{{{heading}}}") };
                all.push(format!("\\multicolumn{{{}}}{{l}}{{\\quad {heading} {line}}}", columns.len()));
            }
        }
        let height = all.len();
        for (number, line) in all.iter().enumerate() {
            // The first lines of a row stay on one page.
            let ending = if number + 1 < height.min(UNBROKEN_LINES) { "*" } else { "" };
            writeln!(self.out, "{line}\\\\{ending}")?;
        }
        if height > 1 {
            writeln!(self.out, "\\noalign{{\\smallskip}}")?;
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        if !self.columns.is_empty() {
            writeln!(self.out, "{END_TABLE}\n\\endgroup")?;
        }
        end_document(self.out, self.is_document, self.columns.is_empty())
    }
}
