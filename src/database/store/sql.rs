//! Our values as SQLite's.

use rusqlite::ToSql;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ValueRef};

use crate::arith::Int;
use crate::engine::Scope;
use crate::tables::{Cell, Kind};

impl ToSql for Int {
    fn to_sql(&self, slot: Assign) -> rusqlite::Result<()> {
        match self.to_i64() {
            Some(small) => slot.assign_int(small),
            None => slot.assign_transient_text(self.to_string()),
        }
    }
}

impl FromSql for Int {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        match value {
            ValueRef::Integer(small) => Ok(small.into()),
            _ => {
                let text = value.as_str()?;
                text.parse()
                    .ok()
                    .filter(|big: &Self| big.to_string() == text)
                    .ok_or(FromSqlError::InvalidType)
            }
        }
    }
}

impl ToSql for Scope {
    fn to_sql(&self, slot: Assign) -> rusqlite::Result<()> {
        slot.assign_transient_text(if *self == Self::All { "all" } else { "principal" })
    }
}

impl FromSql for Scope {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        match value.as_str()? {
            "all" => Ok(Self::All),
            "principal" => Ok(Self::Principal),
            _ => Err(FromSqlError::InvalidType),
        }
    }
}

impl ToSql for Cell {
    fn to_sql(&self, slot: Assign) -> rusqlite::Result<()> {
        match self {
            Self::Integer(number) => number.to_sql(slot),
            _ => slot.assign_transient_text(self.as_str()),
        }
    }
}

/// What does not fit its column is read as text, so that a check can name its row.
pub(super) fn cell(kind: Kind, value: ValueRef) -> Cell {
    let is_number = kind.is_number();
    match value {
        ValueRef::Integer(small) => Cell::integer(small),
        ValueRef::Text(bytes) => match is_number.then(|| Int::column_result(value)) {
            Some(Ok(big)) if big.to_i64().is_none() => Cell::Integer(big),
            _ => Cell::text(String::from_utf8_lossy(bytes)),
        },
        other => Cell::text(format!("{other:?}")),
    }
}
