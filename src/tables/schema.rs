//! The columns of a table, and its rows. Every table but that of the partial zeta values has one row for each job.

use std::borrow::Cow;

use super::cell::{Cell, Key};
use super::checksum::Checksum;
use crate::engine::Method;
use crate::input::{Entry, Signature, excerpt};
use crate::runtime::error::{Error, Result};
use crate::runtime::progress::Share;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A user's text.
    Label,
    Integer,
    /// An integer that often passes 2^53.
    Long,
    /// An integer, or a fraction as text.
    Rational,
    /// In GP's syntax.
    Formula,
    Ideal,
}

impl Kind {
    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Long | Self::Rational)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// One of the four that every table starts with.
    Field,
    /// The same, for one that is stored and filtered by, but is in no view and no export.
    Hidden,
    Key,
    Value,
}

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) role: Role,
    /// In LaTeX. Without one, that export leaves the column out.
    pub(crate) heading: &'static str,
    /// The formula that LaTeX shows in its place, from the cells of the view.
    pub(crate) typeset: Option<fn(&[Cell]) -> String>,
    /// Whether LaTeX gives it lines of its own below the row, if the table is too wide.
    pub(crate) may_go_below: bool,
}

impl Column {
    pub(super) const LABEL: Self = Self::new("label", Kind::Label, Role::Field, "label");
    pub(super) const DEGREE: Self = Self::new("degree", Kind::Integer, Role::Field, "$n$");
    pub(super) const DISCRIMINANT: Self = Self::new("discriminant", Kind::Integer, Role::Field, "$D$");
    pub(super) const POLYNOMIAL: Self = Self::new("polynomial", Kind::Formula, Role::Field, "polynomial");

    const fn new(name: &'static str, kind: Kind, role: Role, heading: &'static str) -> Self {
        Self { name, kind, role, heading, typeset: None, may_go_below: false }
    }

    pub(super) const fn key(name: &'static str, kind: Kind, heading: &'static str) -> Self {
        Self::new(name, kind, Role::Key, heading)
    }

    pub(super) const fn value(name: &'static str, kind: Kind, heading: &'static str) -> Self {
        Self::new(name, kind, Role::Value, heading)
    }

    /// The cell that prints as a text.
    pub(crate) fn parse(&self, text: &str) -> Cell {
        let number = text.parse().ok().filter(|_| self.kind.is_number());
        number.map_or_else(|| Cell::text(text), Cell::Integer)
    }

    /// Whether a cell is of its kind. A formula that passes can go out as mathematics.
    fn takes(&self, cell: &Cell) -> bool {
        match (self.kind, cell) {
            (Kind::Label, _) | (_, Cell::Empty | Cell::Integer(_)) => true,
            (Kind::Integer | Kind::Long, Cell::Text(_)) => false,
            (Kind::Rational | Kind::Formula | Kind::Ideal, Cell::Text(text)) => {
                let is_sign = |c: char| c.is_ascii_digit() || "^*+-/ (),[]".contains(c);
                text.split(is_sign).all(|word| ["", "x", "z", "T", "Pi", "sqrt"].contains(&word))
            }
        }
    }

    pub(super) const fn long(self) -> Self {
        Self { may_go_below: true, ..self }
    }

    pub(super) const fn hidden(self) -> Self {
        Self { role: Role::Hidden, heading: "", ..self }
    }
}

pub(crate) struct Schema {
    pub(crate) view: &'static str,
    /// The table behind the view.
    pub(crate) table: &'static str,
    pub(crate) command: &'static str,
    /// The label, degree, discriminant and polynomial, and then its own.
    pub(crate) columns: &'static [Column],
    /// In LaTeX, above each page.
    pub(crate) caption: &'static str,
    /// What an export for GP defines beside the rows.
    pub(crate) gp: &'static str,
    pub(crate) signature: Signature,
    /// Whether an abelian field may be past the limits.
    pub(crate) takes_abelian: bool,
    /// The identity that a row breaks, among those that cost nothing to check.
    pub(crate) broken_identity: fn(&Row) -> Option<&'static str>,
    /// The values of a row by a method other than its own. It is an input error if there is none within the budget.
    pub(crate) recompute: fn(&Row, &Means) -> Result<Answer>,
}

/// What a computation may use.
#[derive(Clone, Copy)]
pub(crate) struct Means<'a> {
    pub(crate) method: Method,
    /// How many fields share the tables of the analytic engine.
    pub(crate) fields: usize,
    pub(crate) progress: &'a Share,
}

/// The cells of a row that are values, and how they were found.
pub(crate) struct Answer {
    pub(crate) values: Vec<Cell>,
    pub(crate) method: Cow<'static, str>,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) schema: &'static Schema,
    /// One for each column.
    pub(crate) cells: Vec<Cell>,
    pub(crate) method: Cow<'static, str>,
}

impl Schema {
    /// Whether the discriminant of a CM field is stored with its sign, which it is where a view shows it.
    pub(crate) fn has_signs(&self) -> bool {
        self.columns[2].role != Role::Hidden
    }

    /// The degree, the discriminant and the polynomial, by which rows are stored.
    pub(crate) fn field_cells(&self, entry: &Entry) -> [Cell; 3] {
        let discriminant = if self.has_signs() { entry.discriminant() } else { entry.discriminant().abs() };
        [Cell::integer(entry.degree()), Cell::Integer(discriminant), Cell::text(entry.polynomial())]
    }

    pub(crate) fn key_columns(&self) -> impl Iterator<Item = &'static Column> {
        self.columns.iter().filter(|column| column.role == Role::Key)
    }

    pub(crate) fn job_name(&self, polynomial: &str, key: &[Cell]) -> String {
        let named = self.key_columns().zip(key).filter(|(_, cell)| **cell != Cell::Empty);
        let parts: String = named.map(|(column, cell)| format!(", {} = {cell}", column.name)).collect();
        format!("{}, field {polynomial}{parts}", self.view)
    }
}

impl Row {
    pub(super) fn new(schema: &'static Schema, entry: &Entry, key: Key, answer: Answer) -> Self {
        let mut field = [Cell::text(entry.label())].into_iter().chain(schema.field_cells(entry));
        let mut key = key.into_iter();
        let mut values = answer.values.into_iter();
        let cell = |column: &Column| match column.role {
            Role::Field | Role::Hidden => field.next(),
            Role::Key => key.next(),
            Role::Value => values.next(),
        };
        let cells =
            schema.columns.iter().map(cell).collect::<Option<_>>().expect("a table fills its columns");
        Self { schema, cells, method: answer.method }
    }

    pub(crate) fn label(&self) -> &str {
        self.cells[0].as_str()
    }

    /// As `field_cells` gives them.
    pub(crate) fn field(&self) -> &[Cell] {
        &self.cells[1..4]
    }

    pub(crate) fn polynomial(&self) -> &str {
        self.cells[3].as_str()
    }

    /// The one in whose root its ideals are written.
    pub(crate) fn real_polynomial(&self) -> &str {
        let own =
            self.columns().find(|(column, cell)| column.name == "real_polynomial" && **cell != Cell::Empty);
        own.map_or(self.polynomial(), |(_, cell)| cell.as_str())
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = (&'static Column, &Cell)> {
        self.schema.columns.iter().zip(&self.cells)
    }

    pub(super) fn get(&self, name: &str) -> &Cell {
        self.columns().find(|(column, _)| column.name == name).expect("a table knows its columns").1
    }

    /// Zero unless the cell is a small integer.
    pub(super) fn number(&self, name: &str) -> i64 {
        self.get(name).as_i64().unwrap_or_default()
    }

    fn of_role(&self, role: Role) -> impl Iterator<Item = (&'static Column, &Cell)> {
        self.columns().filter(move |(column, _)| column.role == role)
    }

    pub(crate) fn key(&self) -> Key {
        self.of_role(Role::Key).map(|(_, cell)| cell.clone()).collect()
    }

    pub(crate) fn values(&self) -> Vec<Cell> {
        self.of_role(Role::Value).map(|(_, cell)| cell.clone()).collect()
    }

    /// The cells of the view.
    pub(crate) fn shown(&self) -> Vec<Cell> {
        self.columns()
            .filter(|(column, _)| column.role != Role::Hidden)
            .map(|(_, cell)| cell.clone())
            .collect()
    }

    pub(crate) fn name(&self) -> String {
        self.schema.job_name(self.polynomial(), &self.key())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.cells.iter().map(Cell::bytes).sum()
    }

    pub(crate) fn check_form(&self) -> Result<()> {
        match self.columns().find(|(column, cell)| !column.takes(cell)) {
            Some((column, cell)) => Err(Error::Failed(format!(
                "{}: {} is no {}",
                self.name(),
                excerpt(cell.as_str()),
                column.name
            ))),
            None => Ok(()),
        }
    }

    /// Of all but the label.
    pub(crate) fn checksum(&self) -> i64 {
        let add = |state: Checksum, cell: &Cell| match cell {
            Cell::Integer(number) => state.word(1).number(number),
            _ => state.word(0).text(cell.as_str()),
        };
        self.cells[1..].iter().fold(Checksum::default(), add).finish()
    }

    /// The first column in which some values differ from its own, with its own cell and theirs.
    pub(crate) fn difference<'a>(&'a self, values: &'a [Cell]) -> Option<(&'static str, &'a Cell, &'a Cell)> {
        let mut pairs = self.of_role(Role::Value).zip(values);
        pairs
            .find(|((_, own), theirs)| own != theirs)
            .map(|((column, own), theirs)| (column.name, own, theirs))
    }

    /// Has a second method confirm it, and returns that method.
    pub(crate) fn confirm(&self, means: &Means) -> Result<Cow<'static, str>> {
        let second = (self.schema.recompute)(self, means)?;
        match self.difference(&second.values) {
            None => Ok(second.method),
            Some((column, own, theirs)) => Err(Error::Unproved(format!(
                "{column} is {own} by the method {}, but {theirs} by the method {}",
                self.method, second.method
            ))),
        }
    }
}
