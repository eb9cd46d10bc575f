//! JSON: an array with one object on each line. The numerator and denominator are decimal strings,
//! since many readers round a number above 2^53.

use std::io::{self, Write};

use serde_json::Value;

use super::sink::Sink;
use crate::database::filter::Row;

pub(super) struct JsonSink<'a> {
    out: &'a mut dyn Write,
    has_rows: bool,
}

impl<'a> JsonSink<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, has_rows: false }
    }
}

impl Sink for JsonSink<'_> {
    fn row(&mut self, row: Row) -> io::Result<()> {
        let field = &row.job.field;
        let modulus = &row.job.modulus;
        let members: [(&str, Value); 11] = [
            ("label", field.label.as_str().into()),
            ("degree", field.degree.into()),
            ("discriminant", field.discriminant.into()),
            ("polynomial", field.polynomial.as_str().into()),
            ("N", modulus.rational.into()),
            ("modulus", modulus.text.as_str().into()),
            ("s", row.job.s.into()),
            ("class", row.class.into()),
            ("ideal", row.ideal().into()),
            ("numerator", row.value.numer().to_string().into()),
            ("denominator", row.value.denom().to_string().into()),
        ];
        self.out.write_all(if std::mem::replace(&mut self.has_rows, true) { b",\n" } else { b"[\n" })?;
        for (position, (name, value)) in members.iter().enumerate() {
            write!(self.out, "{}\"{name}\":{value}", if position == 0 { '{' } else { ',' })?;
        }
        write!(self.out, "}}")
    }

    fn finish(&mut self) -> io::Result<()> {
        self.out.write_all(if self.has_rows { b"\n]\n" } else { b"[]\n" })
    }
}
