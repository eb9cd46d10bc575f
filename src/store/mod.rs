//! The SQLite database: its format, the one writer, reading, and merging.

mod file;
mod lock;
mod merge;
mod read;
mod records;
mod summary;
mod write;

pub(crate) use file::{Database, FORMAT, is_sqlite};
pub(crate) use merge::merge;
pub(crate) use read::{StoredField, StoredJob};
pub(crate) use records::{Failure, FieldRecord, JobRecord, ModulusRecord};
pub(crate) use write::{Journal, Writer};
