//! Where output goes: standard output, or a file that is replaced only by a complete one.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::database::store::{is_sqlite, resolve};
use crate::runtime::error::{Error, Result, reject};
use crate::runtime::interrupt;

pub(crate) fn write_to<T>(
    target: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let Some(target) = target.filter(|&path| path != Path::new("-")) else {
        return buffered(std::io::stdout().lock(), produce);
    };
    if is_sqlite(target) || target.is_dir() {
        reject!("{} is a database or a folder, and will not be replaced by an export", target.display());
    }
    let written = if target.exists() && !target.is_file() {
        File::options()
            .write(true)
            .open(target)
            .map_err(Error::io)
            .and_then(|device| buffered(device, produce))
    } else {
        replace(&resolve(target), produce)
    };
    written.map_err(|error| error.at(format_args!("{} was not written", target.display())))
}

fn buffered<T>(out: impl Write, produce: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let result = produce(&mut out)?;
    out.flush().map_err(Error::io)?;
    Ok(result)
}

fn replace<T>(target: &Path, produce: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let permissions = target.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(std::fs::Permissions::readonly) {
        return Err(Error::Failed("the file is read-only".into()));
    }
    let _deferred = interrupt::Deferred::begin();
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(Error::io)?;
    let draft = tempfile::Builder::new()
        .prefix(".zetadb-")
        .make_in(folder, |path| File::create_new(path))
        .map_err(Error::io)?;
    let result = buffered(draft.as_file(), produce)?;
    permissions
        .map_or(Ok(()), |old| draft.as_file().set_permissions(old))
        .and_then(|()| draft.as_file().sync_all())
        .map_err(Error::io)?;
    interrupt::check()?;
    draft.persist(target).map_err(|error| Error::io(error.error))?;
    Ok(result)
}
