//! The formats of a database. Readers take any as it is, and the writer brings a file up to the newest.

use super::Database;
use super::file::APPLICATION_ID;
use crate::runtime::error::Result;

/// Migration i takes format i to format i + 1.
const MIGRATIONS: [&str; 2] = [
    include_str!("../../../migrations/0001_initial.sql"),
    include_str!("../../../migrations/0002_delete_triggers.sql"),
];

pub(super) const FORMAT: u32 = MIGRATIONS.len() as u32;

impl Database {
    /// Applies the missing migrations up to a format, in one transaction: a kill leaves the old format whole.
    pub(super) fn migrate(&mut self, format: u32) -> Result<()> {
        let old = self.format()?;
        if old >= format {
            return Ok(());
        }
        let changes_before = self.connection.total_changes();
        let transaction = self.connection.transaction()?;
        for migration in &MIGRATIONS[old as usize..format as usize] {
            transaction.execute_batch(migration)?;
        }
        transaction.pragma_update(None, "application_id", i32::from_be_bytes(APPLICATION_ID))?;
        transaction.pragma_update(None, "user_version", format)?;
        transaction.commit()?;
        // The only rows that a migration changes are the orphans that it deletes.
        let (path, orphans) = (self.path.display(), self.connection.total_changes() - changes_before);
        if orphans > 0 {
            tracing::warn!(
                "{path}: migrated from format {old} to {format}, and dropped {orphans} orphan rows whose field, modulus or job had been deleted"
            );
        } else if old > 0 {
            tracing::info!("{path}: migrated from format {old} to {format}");
        }
        Ok(())
    }
}
