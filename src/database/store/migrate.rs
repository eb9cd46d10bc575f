//! Migrations. Readers take any format as it is, and the writer brings a file up to the newest.

use std::path::Path;

use super::Database;
use super::format::{APPLICATION_ID, MIGRATIONS};
use crate::runtime::error::Result;

impl Database {
    /// Applies the missing migrations up to a format, if there are any. Within a transaction, a kill leaves the old format whole.
    pub(super) fn migrate(&self, format: u32) -> Result<Option<Migration>> {
        let old = self.format()?;
        if old >= format {
            return Ok(None);
        }
        let changes_before = self.connection.total_changes();
        for migration in &MIGRATIONS[old as usize..format as usize] {
            self.connection.execute_batch(migration)?;
        }
        self.connection.pragma_update(None, "application_id", i32::from_be_bytes(APPLICATION_ID))?;
        self.connection.pragma_update(None, "user_version", format)?;
        // The only rows that a migration changes are the orphans that it deletes.
        Ok(Some(Migration { old, new: format, orphans: self.connection.total_changes() - changes_before }))
    }
}

pub(super) struct Migration {
    old: u32,
    new: u32,
    orphans: u64,
}

impl Migration {
    /// Once it is committed.
    pub(super) fn announce(self, path: &Path) {
        let Self { old, new, orphans } = self;
        let path = path.display();
        if orphans > 0 {
            tracing::warn!(
                "{path}: migrated from format {old} to {new}, and dropped {orphans} orphan rows whose field, modulus or job had been deleted"
            );
        } else if old > 0 {
            tracing::info!("{path}: migrated from format {old} to {new}");
        }
    }
}
