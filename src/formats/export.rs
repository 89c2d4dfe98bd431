//! Writing a whole system in the format that a file's extension names.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::output::{OutputFile, extension};
use super::{matrix_market, numpy, petsc, table};
use crate::error::{Result, bail};
use crate::system::System;

/// The caveat for a system whose unknowns a remedy has changed.
const CHANGED_UNKNOWNS: &str = "The file holds the system as the remedy left it, so its solution is in the new order and units, not in yours.";

/// The caveat for a complex system that is not written with complex numbers.
const REAL_FORM: &str = "The file holds the real form of the system, with a real unknown for each real and imaginary part.";

type Writer = fn(&System, &mut dyn Write) -> io::Result<()>;

struct ExportFormat {
    extension: &'static str,
    write: Writer,
    /// Writes b to a file of its own, `name_b.mtx`, for a format that holds only the matrix.
    write_rhs: Option<Writer>,
    holds_complex: bool,
}

const EXPORT_FORMATS: &[ExportFormat] = &[
    ExportFormat {
        extension: "mtx",
        write: matrix_market::write_matrix,
        write_rhs: Some(matrix_market::write_rhs),
        holds_complex: true,
    },
    ExportFormat {
        extension: "csv",
        write: table::write,
        holds_complex: true,
        write_rhs: None,
    },
    ExportFormat {
        extension: "npz",
        write: numpy::npz::write,
        holds_complex: true,
        write_rhs: None,
    },
    ExportFormat {
        extension: "petsc",
        write: petsc::write,
        holds_complex: false,
        write_rhs: None,
    },
];

/// The files that an export makes.
pub struct Export {
    files: Vec<PlannedFile>,
    holds_complex: bool,
}

struct PlannedFile {
    path: PathBuf,
    write: Writer,
}

impl Export {
    /// Plans an export to `path`, and fails if its extension names no format.
    pub fn to(path: &Path) -> Result<Self> {
        let extension = extension(path);
        let Some(format) = EXPORT_FORMATS
            .iter()
            .find(|format| format.extension == extension)
        else {
            bail!(
                "{}: the name must end in {}",
                path.display(),
                listed_extensions()
            );
        };
        let mut files = vec![PlannedFile {
            path: path.to_owned(),
            write: format.write,
        }];
        if let Some(write) = format.write_rhs
            && let Some(path) =
                matrix_market::rhs_file_beside(&path.with_extension(format.extension))
        {
            files.push(PlannedFile { path, write });
        }
        Ok(Self {
            files,
            holds_complex: format.holds_complex,
        })
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }

    /// Fails if the file for b is there without the one for A. Nobody has named it, and it belongs to something else.
    pub fn refuse_stray_rhs(&self) -> Result<()> {
        if let [matrix, rhs] = &self.files[..]
            && rhs.path.exists()
            && !matrix.path.exists()
        {
            bail!(
                "b would go to {}, which is there already and would be lost; move it, or choose another name",
                rhs.path.display()
            );
        }
        Ok(())
    }

    /// Returns how the files differ from the system that the user gave.
    pub fn caveats(&self, system: &System) -> Vec<&'static str> {
        let mut caveats = Vec::new();
        if system.substitution.is_some() {
            caveats.push(CHANGED_UNKNOWNS);
        }
        if system.is_complex() && !(self.holds_complex && system.is_written_complex()) {
            caveats.push(REAL_FORM);
        }
        caveats
    }

    /// Writes the files. None is replaced until all are written, so that A and b stay in step.
    pub fn write(&self, system: &System) -> Result<()> {
        let mut drafts = Vec::new();
        for file in &self.files {
            let mut draft = OutputFile::create(&file.path)?;
            draft.write(|out| (file.write)(system, out))?;
            drafts.push(draft);
        }
        OutputFile::commit_together(drafts)
    }
}

/// Returns a list like `.mtx, .csv or .npz`.
fn listed_extensions() -> String {
    let mut extensions: Vec<String> = EXPORT_FORMATS
        .iter()
        .map(|format| format!(".{}", format.extension))
        .collect();
    let last = extensions.pop().unwrap_or_default();
    format!("{} or {last}", extensions.join(", "))
}
