//! Checking the files that a command will write against all that it reads and writes, before it starts.

use std::fs;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::options::STDIN;
use crate::error::{Result, bail};
use crate::load::Request;

/// The files that one command uses.
#[derive(Default)]
pub struct Files {
    used: Vec<(Identity, &'static str)>,
}

/// What tells one file from another, under whichever names or links they go.
#[derive(PartialEq)]
enum Identity {
    Existing(Handle),
    /// The path that it would get, with its folder resolved.
    ToCome(PathBuf),
}

impl Identity {
    /// Returns `None` for a device or a pipe, which holds nothing that could be lost.
    fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(found) if found.is_file() => Handle::from_path(path).ok().map(Self::Existing),
            Ok(_) => None,
            Err(_) => {
                let whole = std::path::absolute(path).ok()?;
                let folder = fs::canonicalize(whole.parent()?).ok()?;
                Some(Self::ToCome(folder.join(whole.file_name()?)))
            }
        }
    }

    /// Returns the file that a standard stream has been redirected to, if it has.
    fn of_stream(stream: std::io::Result<Handle>) -> Option<Self> {
        let stream = stream.ok()?;
        let is_file = stream.as_file().metadata().ok()?.is_file();
        is_file.then_some(Self::Existing(stream))
    }
}

impl Files {
    pub fn reading(mut self, path: &Path) -> Self {
        let identity = if path == Path::new(STDIN) {
            Identity::of_stream(Handle::stdin())
        } else {
            Identity::of(path)
        };
        self.used
            .extend(identity.map(|identity| (identity, "an input")));
        self
    }

    /// Adds all that the system is read from.
    pub fn reading_system(self, request: &Request) -> Self {
        request
            .files()
            .iter()
            .fold(self, |files, path| files.reading(path))
    }

    /// Adds a file to be written, or fails if the command has another use for it.
    pub fn write(&mut self, path: &Path) -> Result<()> {
        let Some(identity) = Identity::of(path) else {
            return Ok(());
        };
        if let Some(role) = self.role_of(path, &identity) {
            bail!(
                "{} is already in use in this command as {role}, and would be lost; choose another name",
                path.display()
            );
        }
        self.used.push((identity, "an output"));
        Ok(())
    }

    fn role_of(&self, path: &Path, identity: &Identity) -> Option<&'static str> {
        let used = self.used.iter().find(|(other, _)| other == identity);
        // A name such as /dev/stdout is appended to, and never replaced.
        let is_stdout = || {
            !path.starts_with("/dev")
                && Identity::of_stream(Handle::stdout()).as_ref() == Some(identity)
        };
        used.map(|&(_, role)| role)
            .or_else(|| is_stdout().then_some("its standard output"))
    }
}
