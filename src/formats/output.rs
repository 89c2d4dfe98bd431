//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::os_error::io_error;
use crate::error::{Error, Result};

const BUFFER_BYTES: usize = 1 << 16;

/// The temporary files that exist, for a signal to delete, since no destructor runs then.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes every temporary file and calls `end`, which should end the process. No new one can be
/// made meanwhile.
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
    listing: Listing,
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

    pub fn commit(self) -> Result<()> {
        Self::commit_together(vec![self])
    }

    /// Replaces no target until all are written, and lets no signal come between them, so that they stay in step.
    pub fn commit_together(mut files: Vec<Self>) -> Result<()> {
        for file in &mut files {
            file.write(|out| out.flush())?;
            if file.draft.is_some() {
                let synced = file.writer.get_ref().sync_all();
                synced.map_err(|error| write_error(&file.name, error))?;
            }
        }
        let mut listings = Vec::new();
        let no_signal = drafts();
        let mut outcome = Ok(());
        for file in files {
            let Some(Draft {
                path,
                target,
                listing,
            }) = file.draft
            else {
                continue;
            };
            listings.push(listing);
            if outcome.is_ok() {
                outcome = path
                    .persist(target)
                    .map_err(|error| write_error(&file.name, error.into()));
            }
        }
        // Dropping a listing takes the same lock.
        drop(no_signal);
        outcome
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
        listing: Listing(path.to_path_buf()),
        path,
        target,
    };
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some(draft)))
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
