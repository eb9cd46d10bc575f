//! Where output goes: standard output, or a file that is replaced only by a complete one.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::database::store::{is_sqlite, resolve};
use crate::runtime::error::{Error, Result, reject};
use crate::runtime::interrupt;

/// A draft is named by this and some random letters.
const DRAFT_PREFIX: &str = ".zetadb-";
const DRAFT_LETTERS: usize = 6;

/// It is called once. What takes it is not generic, and so is compiled once.
type Producer<'a> = &'a mut dyn FnMut(&mut dyn Write) -> Result<()>;

pub(crate) fn write_to<T>(
    target: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut produce = Some(produce);
    let mut result = None;
    deliver(target, &mut |out| {
        result = produce.take().map(|produce| produce(out)).transpose()?;
        Ok(())
    })?;
    Ok(result.expect("it has been produced"))
}

fn deliver(target: Option<&Path>, produce: Producer) -> Result<()> {
    let Some(target) = target.filter(|&path| path != Path::new("-")) else {
        return buffered(&mut std::io::stdout().lock(), produce);
    };
    if is_sqlite(target) || target.is_dir() {
        reject!("{} is a database or a folder, and will not be replaced by an export", target.display());
    }
    let written = if target.exists() && !target.is_file() {
        File::options()
            .write(true)
            .open(target)
            .map_err(Error::io)
            .and_then(|mut device| buffered(&mut device, produce))
    } else {
        replace(&resolve(target), produce)
    };
    written.map_err(|error| error.at(format_args!("{} was not written", target.display())))
}

fn buffered(out: &mut dyn Write, produce: Producer) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    produce(&mut out)?;
    out.flush().map_err(Error::io)
}

fn replace(target: &Path, produce: Producer) -> Result<()> {
    let permissions = target.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(std::fs::Permissions::readonly) {
        return Err(Error::Failed("the file is read-only".into()));
    }
    let _deferred = interrupt::Deferred::begin();
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(Error::io)?;
    clear_drafts(folder);
    let draft = new_draft(folder).map_err(Error::io)?;
    buffered(&mut draft.as_file(), produce)?;
    permissions
        .map_or(Ok(()), |old| draft.as_file().set_permissions(old))
        .and_then(|()| draft.as_file().sync_all())
        .map_err(Error::io)?;
    interrupt::check()?;
    draft.persist(target).map_err(|error| Error::io(error.error))?;
    // The new name is durable once its folder is synced, which not every system can do.
    drop(File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// A draft is locked for as long as its export lives.
fn new_draft(folder: &Path) -> std::io::Result<NamedTempFile> {
    loop {
        let mut builder = tempfile::Builder::new();
        let draft = builder
            .prefix(DRAFT_PREFIX)
            .rand_bytes(DRAFT_LETTERS)
            .make_in(folder, |path| File::create_new(path))?;
        // Where there are no locks, no draft is ever cleared. Otherwise this one may have been, before it was locked.
        if draft.as_file().lock().is_err() || draft.path().exists() {
            return Ok(draft);
        }
    }
}

/// Removes the drafts that killed exports have left in a folder.
fn clear_drafts(folder: &Path) {
    let is_random =
        |letters: &str| letters.len() == DRAFT_LETTERS && letters.bytes().all(|c| c.is_ascii_alphanumeric());
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_draft = entry.file_name().to_string_lossy().strip_prefix(DRAFT_PREFIX).is_some_and(is_random);
        if is_draft
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
            && std::fs::remove_file(entry.path()).is_ok()
        {
            tracing::info!("removed {}, the draft of an export that was killed", entry.path().display());
        }
    }
}
