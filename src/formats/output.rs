//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::os_error::io_error;
use crate::error::{Error, Result, bail};

const BUFFER_BYTES: usize = 1 << 16;

/// The temporary files that exist, for a signal to delete, since no destructor runs then.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes every temporary file and calls `end`, which should end the process. No new one can be
/// made meanwhile.
#[cfg(unix)]
pub fn with_drafts_discarded<T>(end: impl FnOnce() -> T) -> T {
    let mut drafts = drafts();
    for path in drafts.drain(..) {
        let _ = fs::remove_file(path);
    }
    end()
}

/// A draft's entry in [`DRAFTS`], which lasts until this is dropped.
struct Listing(PathBuf);

impl Drop for Listing {
    fn drop(&mut self) {
        drafts().retain(|path| *path != self.0);
    }
}

/// A file that is written beside its target, and takes the target's place only on `commit`.
pub struct OutputFile {
    writer: BufWriter<File>,
    /// The path as the user gave it, for messages.
    name: PathBuf,
    /// `None` for a device or a pipe, which is written directly.
    draft: Option<Draft>,
}

/// A temporary file, which is deleted if it is dropped before it is moved to its target.
struct Draft {
    path: TempPath,
    target: PathBuf,
    _listing: Listing,
}

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        let (file, draft) = open(path).map_err(|error| write_error(path, error))?;
        Ok(Self {
            writer: BufWriter::with_capacity(BUFFER_BYTES, file),
            name: path.to_owned(),
            draft,
        })
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write(&mut self.writer).map_err(|error| write_error(&self.name, error))
    }

    pub fn commit(mut self) -> Result<()> {
        self.write(|out| out.flush())?;
        let Some(draft) = self.draft else {
            return Ok(());
        };
        let failed = |error: io::Error| write_error(&self.name, error);
        self.writer.get_ref().sync_all().map_err(failed)?;
        draft
            .path
            .persist(draft.target)
            .map_err(|error| failed(error.into()))
    }
}

/// Opens a draft for `path`, or `path` itself if it is a device or a pipe.
fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    let existing = fs::metadata(path).ok();
    let is_special = existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file());
    if is_special || path.starts_with("/dev") {
        return Ok((File::options().append(true).open(path)?, None));
    }
    if existing.is_some() {
        // Renaming over a file would ignore its write protection, so that is tested here.
        File::options().write(true).open(path)?;
    }
    // Through a symbolic link, it is the file linked to that changes.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut listed = drafts();
    let (file, path) = tempfile::Builder::new()
        .make_in(folder, |path| File::create_new(path))?
        .into_parts();
    listed.push(path.to_path_buf());
    drop(listed);
    let draft = Draft {
        _listing: Listing(path.to_path_buf()),
        path,
        target,
    };
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some(draft)))
}

/// Fails if `path` is one of the files that the command also uses.
pub fn refuse_overwriting(path: &Path, used: &[&Path]) -> Result<()> {
    if used.iter().any(|other| is_same_file(path, other)) {
        bail!(
            "{} is already in use in this command, and would be lost; choose another name",
            path.display()
        );
    }
    Ok(())
}

/// Whether two paths are equal, or lead to the same regular file.
fn is_same_file(first: &Path, second: &Path) -> bool {
    if first == second {
        return true;
    }
    match (fs::canonicalize(first), fs::canonicalize(second)) {
        (Ok(first), Ok(second)) => first == second && first.is_file(),
        _ => false,
    }
}

fn write_error(path: &Path, error: io::Error) -> Error {
    io_error(error).at(format!("cannot write {}", path.display()))
}

/// Returns the file name's extension, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
