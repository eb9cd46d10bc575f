//! JSON: an array with one object on each line. The numerator and denominator are decimal strings,
//! since many readers round a number above 2^53.

use std::io::{self, Write};

use serde::Serialize;

use super::sink::Sink;
use crate::database::filter::Row;

#[derive(Serialize)]
struct Object<'a> {
    label: &'a str,
    degree: i64,
    discriminant: i64,
    polynomial: &'a str,
    #[serde(rename = "N")]
    rational: Option<i64>,
    modulus: &'a str,
    s: i64,
    class: i64,
    ideal: String,
    numerator: String,
    denominator: String,
}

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
        let (field, modulus) = (&row.job.field, &row.job.modulus);
        let object = Object {
            label: &field.label,
            degree: field.degree,
            discriminant: field.discriminant,
            polynomial: &field.polynomial,
            rational: modulus.rational,
            modulus: &modulus.text,
            s: row.job.s,
            class: row.class,
            ideal: row.ideal(),
            numerator: row.value.numer().to_string(),
            denominator: row.value.denom().to_string(),
        };
        self.out.write_all(if std::mem::replace(&mut self.has_rows, true) { b",\n" } else { b"[\n" })?;
        self.out.write_all(&serde_json::to_vec(&object)?)
    }

    fn finish(&mut self) -> io::Result<()> {
        self.out.write_all(if self.has_rows { b"\n]\n" } else { b"[]\n" })
    }
}
