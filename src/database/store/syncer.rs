//! Taking commits to the disk beside the writer, which would otherwise spend a quarter of its time waiting for that.
//!
//! A commit only appends to the write-ahead log. Until it is synced a power cut may lose it, but cannot damage the file.

use std::fs::OpenOptions;
use std::path::PathBuf;

use rusqlite::OpenFlags;

use super::path::beside;
use super::{Database, Writer};
use crate::runtime::error::{Error, Result};

/// The log starts over only after a checkpoint that no write overlaps. So the writer makes one itself when the log has so
/// many pages, and finds all but the last commit copied.
const LONGEST_LOG: u32 = 8192;

/// A second connection. It must be dropped before the writer is closed.
pub(crate) struct Syncer {
    database: Database,
    /// Absolute, since a library's caller may change its folder.
    log: PathBuf,
}

impl Syncer {
    /// For a writer with no open transaction. If it has a write-ahead log, its commits are from now on left to this.
    pub(crate) fn new(writer: &Writer) -> Result<Option<Self>> {
        let mode: String =
            writer.database.connection.pragma_query_value(None, "journal_mode", |row| row.get(0))?;
        if mode != "wal" {
            return Ok(None);
        }
        let own = Database::connect(&writer.database.path, OpenFlags::empty())?;
        own.connection.pragma_update(None, "synchronous", "FULL")?;
        writer.database.connection.pragma_update(None, "synchronous", "NORMAL")?;
        writer.database.connection.pragma_update(None, "wal_autocheckpoint", LONGEST_LOG)?;
        let log = std::path::absolute(beside(&own.path, "-wal")).map_err(Error::io)?;
        Ok(Some(Self { database: own, log }))
    }

    /// Syncs all commits so far, and copies into the main file what no reader holds back.
    pub(crate) fn sync(&self) -> Result<()> {
        // A checkpoint syncs the log only if it may copy something. SQLite keeps no lock on that file.
        let log = OpenOptions::new().write(true).open(&self.log);
        log.and_then(|log| log.sync_data()).map_err(Error::io)?;
        Ok(self.database.connection.pragma_update(None, "wal_checkpoint", "PASSIVE")?)
    }
}
