//! Writing a whole system in the format that a file's extension names.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::output::{OutputFile, extension};
use super::{matrix_market, numpy, petsc, rhs_file_beside, table};
use crate::error::{Result, bail};
use crate::system::System;

type Writer = fn(&System, &mut dyn Write) -> io::Result<()>;

/// The files that an export makes, each with what goes into it.
pub struct Export(Vec<(PathBuf, Writer)>);

impl Export {
    pub fn to(path: &Path) -> Result<Self> {
        let only = |writer: Writer| vec![(path.to_owned(), writer)];
        Ok(Self(match extension(path).as_str() {
            "mtx" => {
                let rhs: Writer = |system, out| matrix_market::write_vector(&system.b, out);
                let beside =
                    rhs_file_beside(&path.with_extension("mtx")).map(|beside| (beside, rhs));
                only(|system, out| matrix_market::write_matrix(&system.a, out))
                    .into_iter()
                    .chain(beside)
                    .collect()
            }
            "csv" => only(table::write),
            "npz" => only(numpy::write),
            "petsc" => only(petsc::write),
            _ => bail!(
                "{}: the name must end in .mtx, .csv, .npz or .petsc",
                path.display()
            ),
        }))
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|file| file.0.as_path())
    }

    /// Nothing is replaced until everything is written, so that A and b cannot get out of step.
    pub fn write(&self, system: &System) -> Result<()> {
        let draft = |(path, writer): &(PathBuf, Writer)| {
            let mut file = OutputFile::create(path)?;
            file.write(|out| writer(system, out).and_then(|()| out.flush()))
                .map(|()| file)
        };
        self.0
            .iter()
            .map(draft)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .try_for_each(OutputFile::commit)
    }
}
