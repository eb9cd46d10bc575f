//! The table with one row for each class, which breaks across pages.

use std::io::{self, Write};

use super::notation::Names;
use super::page::{TEXT_POINTS, begin_table};
use crate::arith::Rational;

/// The shares of the line that f, b and the value take.
const SHARES: [f64; 3] = [0.2, 0.29, 0.26];

/// The characters of a value on one line. A page can break only between rows, so each line is a row.
const LINE_CHARACTERS: usize = 20;

/// One value, with its modulus and class as text.
pub(super) struct Line {
    pub(super) modulus: String,
    pub(super) s: i64,
    pub(super) class: i64,
    pub(super) ideal: String,
    pub(super) value: Rational,
}

pub(super) struct LongTable {
    names: Names,
    /// The modulus and s of the last line.
    job: Option<(String, i64)>,
}

impl LongTable {
    pub(super) fn begin(out: &mut dyn Write, field: &str) -> io::Result<Self> {
        let [f, b, value] = SHARES.map(|share| format!("p{{{share}\\linewidth}}"));
        let head = "\\hline\n$f$&$s$&class&$b$&\\hfill$\\zeta_f(b,s)$\\\\\n\\hline\\hline\n";
        begin_table(out, field, (5, &format!("|{f}|r|r|{b}|{value}|")), head)?;
        writeln!(out, "\\hline\n\\endfoot")?;
        Ok(Self { names: Names::default(), job: None })
    }

    pub(super) fn add(&mut self, out: &mut dyn Write, line: Line) -> io::Result<()> {
        let modulus = self.names.ideal(&line.modulus, SHARES[0] * TEXT_POINTS)?;
        let ideal = self.names.ideal(&line.ideal, SHARES[1] * TEXT_POINTS)?;
        let Line { s, class, .. } = line;
        if self.job.replace((line.modulus, s)).is_some_and(|last| Some(last) != self.job) {
            writeln!(out, "\\hline")?;
        }
        for definition in self.names.definitions(0.9 * TEXT_POINTS)? {
            writeln!(
                out,
                "\\multicolumn{{5}}{{|l|}}{{\\parbox{{0.9\\linewidth}}{{\\raggedright\\strut${definition}$\\strut}}}}\\\\*"
            )?;
        }
        let value = line.value.to_string();
        let mut pieces = value.as_bytes().chunks(LINE_CHARACTERS).map(String::from_utf8_lossy);
        let first = pieces.next().unwrap_or_default();
        writeln!(
            out,
            "\\raggedright${modulus}$&${s}$&${class}$&\\raggedright${ideal}$&\\raggedleft${first}$\\tabularnewline"
        )?;
        pieces.try_for_each(|piece| writeln!(out, "&&&&\\raggedleft${piece}$\\tabularnewline"))
    }
}
