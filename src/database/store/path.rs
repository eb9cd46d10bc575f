//! The file that a path stands for, and the files that are kept beside a database.

use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The path at the end of any symbolic links, whether or not a file is there yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { break };
        path.pop();
        path.push(target);
    }
    path
}

/// The file whose name is that of a database and a suffix, such as `-wal`.
pub(super) fn beside(database: &Path, suffix: &str) -> PathBuf {
    let mut path = resolve(database).into_os_string();
    path.push(suffix);
    path.into()
}

/// Removes a new database that could not be completed, with whatever SQLite keeps beside it.
pub(super) fn discard(database: &Path) {
    for suffix in ["", "-journal", "-wal", "-shm"] {
        let _ = std::fs::remove_file(beside(database, suffix));
    }
}
