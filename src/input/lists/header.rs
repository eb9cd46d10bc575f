//! The names of the columns of a list, and the records under them.

use super::record::{
    Convention, Record, defining, group_order, holds_polynomial, integer, integers, is_polynomial,
};
use super::syntax::{self, SEPARATORS, unquote};
use super::table;
use crate::input::text::excerpt::excerpt;
use crate::runtime::error::{Result, reject};

const LABEL_COLUMNS: [&str; 3] = ["label", "lmfdblabel", "name"];
const CLASS_NUMBER_COLUMNS: [&str; 2] = ["h", "classnumber"];
const DISCRIMINANT_COLUMNS: [&str; 3] = ["disc", "discriminant", "discabs"];

/// Columns, our own among them, whose cells define no field although they may look so.
const OTHER_COLUMNS: [&str; 6] = ["classgroup", "realpolynomial", "modulus", "ideal", "conductor", "value"];

/// The names of the columns.
pub(crate) struct Header {
    names: Vec<String>,
    polynomial: usize,
    /// The separator that it uses, which is then the only one in the rows below.
    pub(crate) separator: [u8; 1],
}

impl Header {
    /// A header, if one of the cells names the polynomial and none is data.
    pub(crate) fn new(row: &str) -> Option<Self> {
        // A cell of LMFDB's CSV is `=HYPERLINK("address", "name")`.
        let name = |cell: &str| {
            let text = unquote(cell);
            let text = text.strip_suffix("\")").and_then(|rest| rest.rsplit('"').next()).unwrap_or(&text);
            text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
        };
        if syntax::items(row, SEPARATORS)
            .any(|cell| cell.starts_with('[') || integer(cell).is_some() || is_polynomial(cell))
        {
            return None;
        }
        let separator = [*SEPARATORS.iter().rev().max_by_key(|&&c| syntax::items(row, &[c]).count())?];
        let names: Vec<String> = syntax::items(row, &separator).map(name).collect();
        let known = [
            "polynomial",
            "poly",
            "pol",
            "coeffs",
            "coefficients",
            "definingpolynomial",
            "minimalpolynomial",
            "minpoly",
            "f",
            "fx",
            "p",
            "px",
        ];
        let polynomial = known.iter().find_map(|known| names.iter().position(|name| name == known))?;
        Some(Self { names, polynomial, separator })
    }

    pub(crate) fn width(&self) -> usize {
        self.names.len()
    }

    fn is_among(&self, column: usize, names: &[&str]) -> bool {
        names.contains(&self.names[column].as_str())
    }

    /// The record of a row of a table. Nothing if the row is a comment, or has another layout.
    pub(crate) fn table_record(&self, cells: &[&str]) -> Option<Result<Record>> {
        let label = (0..self.width()).find(|&column| self.is_among(column, &LABEL_COLUMNS));
        // A polynomial or a number has no # of its own, so there that begins a comment.
        let is_number = |column: usize| {
            self.is_among(column, &CLASS_NUMBER_COLUMNS) || self.is_among(column, &DISCRIMINANT_COLUMNS)
        };
        let mut columns = (0..cells.len().min(self.width()))
            .filter(|&column| column == self.polynomial || is_number(column));
        let comment =
            |column: usize| ["#", "//", "\\\\"].iter().filter_map(|mark| cells[column].find(mark)).min();
        let mut kept = cells.to_vec();
        if let Some((column, at)) = columns.find_map(|column| Some((column, comment(column)?))) {
            kept.truncate(column + 1);
            kept[column] = cells[column][..at].trim();
        }
        let polynomial = kept.get(self.polynomial).filter(|_| cells.len() > 1)?;
        let is_field = is_polynomial(polynomial) || integers(polynomial).is_some();
        let is_rational = || syntax::unquote(polynomial).trim() == "x";
        (!polynomial.starts_with(['%', '/']) && (is_field || is_rational())).then(|| {
            let label =
                label.and_then(|column| kept.get(column)).map(|cell| table::label(cell)).unwrap_or_default();
            self.record(&kept).map(|record| Record { label, ..record })
        })
    }

    fn unread(&self, cells: &[&str]) -> Option<String> {
        let is_unknown = |&column: &usize| {
            column != self.polynomial
                && !self.is_among(column, &LABEL_COLUMNS)
                && !self.is_among(column, &OTHER_COLUMNS)
        };
        let column = (0..self.width().min(cells.len()))
            .filter(is_unknown)
            .find(|&column| holds_polynomial(cells[column]))?;
        Some(format!("the column {}", excerpt(&self.names[column])))
    }

    pub(crate) fn record(&self, cells: &[&str]) -> Result<Record> {
        let named = |known: &[&str]| {
            self.names
                .iter()
                .zip(cells)
                .find(|(name, _)| known.contains(&name.as_str()))
                .map(|(_, cell)| *cell)
        };
        let is_unknown =
            |cell: &str| ["", "?", "-", "None", "NA", "n/a", "NaN", "NULL"].contains(&unquote(cell).trim());
        let cell = |known: &[&str]| named(known).filter(|cell| !is_unknown(cell));
        let number = |cell: &str| match integer(cell) {
            Some(number) => Ok(number),
            None => reject!(
                "malformed entry: the stated discriminant or class number {} is not an integer",
                excerpt(cell)
            ),
        };
        let Some(polynomial) = cells
            .get(self.polynomial)
            .filter(|_| cells.iter().skip(self.width()).all(|cell| cell.is_empty()))
        else {
            reject!("malformed entry: it has {} cells, and the header has {}", cells.len(), self.width());
        };
        if unquote(polynomial).trim().is_empty() {
            reject!("malformed entry: its polynomial is missing");
        }
        let convention = if self.names[self.polynomial] == "coeffs" && self.width() > 1 {
            Convention::Lmfdb
        } else {
            Convention::Unknown
        };
        let class_number = cell(&CLASS_NUMBER_COLUMNS).map(number).transpose()?;
        Ok(Record {
            defining: defining(polynomial, convention)?,
            label: named(&LABEL_COLUMNS).map_or_else(String::new, |cell| unquote(cell).into_owned()),
            discriminant: cell(&DISCRIMINANT_COLUMNS).map(number).transpose()?,
            class_number: class_number.or_else(|| cell(&["classgroup"]).and_then(group_order)),
            unread: self.unread(cells),
        })
    }
}
