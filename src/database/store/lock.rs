//! The lock that admits one writer: a file beside the database, held through the operating system, so
//! a killed process leaves nothing locked.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use super::path::beside;
use crate::runtime::error::{Error, Result};

pub(crate) struct WriterLock {
    path: PathBuf,
    _file: File,
}

impl WriterLock {
    pub(crate) fn acquire(database: &Path) -> Result<Self> {
        warn_of_hard_links(database);
        let path = beside(database, "-lock");
        loop {
            let file = File::options().append(true).create(true).open(&path);
            let file = file.map_err(|error| Error::Failed(format!("cannot write in its folder: {error}")))?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => {
                    return Err(Error::Failed(
                        "it is locked: another zetadb build, merge or remove is writing to it".into(),
                    ));
                }
                Err(TryLockError::Error(error)) => {
                    tracing::warn!("this file system has no locks ({error}); run only one build on the file")
                }
                // The last owner may have removed the file between our opening and locking it.
                Ok(()) if !is_at(&file, &path) => continue,
                Ok(()) => {}
            }
            return Ok(Self { path, _file: file });
        }
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), path.metadata()), (Ok(held), Ok(named)) if held.ino() == named.ino())
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

impl Drop for WriterLock {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.path);
    }
}

/// The lock and SQLite's logs go by the name of the file.
fn warn_of_hard_links(database: &Path) {
    #[cfg(unix)]
    if database.metadata().is_ok_and(|metadata| std::os::unix::fs::MetadataExt::nlink(&metadata) > 1) {
        tracing::warn!(
            "{} has a hard link; use no other name of it until this command ends",
            database.display()
        );
    }
}
