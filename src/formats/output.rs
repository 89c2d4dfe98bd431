//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::io_error;
use crate::error::{Error, Result, bail};

/// Writes beside its target, and takes the target's place only on `commit`.
pub struct OutputFile {
    writer: BufWriter<File>,
    name: PathBuf,
    /// The draft and where it goes. Nothing for a device or pipe, which is written directly.
    draft: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        let (file, draft) = Self::open(path).map_err(|error| failure(path, error))?;
        Ok(Self {
            writer: BufWriter::with_capacity(1 << 16, file),
            name: path.to_owned(),
            draft,
        })
    }

    fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
        let existing = fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
            || path.starts_with("/dev")
        {
            return Ok((File::options().append(true).open(path)?, None));
        }
        if existing.is_some() {
            // Renaming over a file would ignore its write protection.
            File::options().write(true).open(path)?;
        }
        // Through a symbolic link, it is the file linked to that changes.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let (file, draft) = tempfile::Builder::new()
            .make_in(folder, |draft| File::create_new(draft))?
            .into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok((file, Some((draft, target))))
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write(&mut self.writer).map_err(|error| failure(&self.name, error))
    }

    pub fn commit(mut self) -> Result<()> {
        self.write(|out| out.flush())?;
        let Some((draft, target)) = self.draft else {
            return Ok(());
        };
        let moved = self
            .writer
            .get_ref()
            .sync_all()
            .and_then(|()| draft.persist(target).map_err(io::Error::from));
        moved.map_err(|error| failure(&self.name, error))
    }
}

/// Fails if `path` is one of the files that the command also uses.
pub fn refuse_overwriting(path: &Path, used: &[&Path]) -> Result<()> {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|real| real.is_file());
    if used
        .iter()
        .any(|&other| other == path || real(path).is_some_and(|file| Some(file) == real(other)))
    {
        bail!(
            "{} is already in use in this command, and would be lost; choose another name",
            path.display()
        );
    }
    Ok(())
}

fn failure(path: &Path, error: io::Error) -> Error {
    io_error(error).at(format!("cannot write {}", path.display()))
}

/// The file name's extension, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
