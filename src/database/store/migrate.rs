//! Migrations. Readers take any format as it is, and the writer brings a file up to the newest.

use super::Database;
use super::format::{APPLICATION_ID, MIGRATIONS};
use crate::runtime::error::Result;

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
