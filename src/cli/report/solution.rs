//! Where the x of a run goes. Only a solution may take the place of an earlier one.

use std::path::{Path, PathBuf};

use crate::cli::files::Files;
use crate::error::Result;
use crate::formats::results::VectorFile;
use crate::linalg::{Norm, vector};
use crate::run::Outcome;
use crate::status::Status;
use crate::system::{Subject, System};

/// The residual of a Krylov method may lie this many times above its first one while x improves.
const TOLERATED_GROWTH: f64 = 1e3;

/// The file that `--out` names, and the one beside it for the iterate of a run that failed.
pub struct SolutionFile {
    path: PathBuf,
    /// It is opened before the run, so that a bad name costs nothing.
    file: VectorFile,
    partial: PathBuf,
}

impl SolutionFile {
    pub fn open(path: &Path, files: &mut Files) -> Result<Self> {
        files.write(path)?;
        let file = VectorFile::create(path)?;
        // A run may have been resumed from x.partial.csv, which is then an input.
        let mut number = 1;
        while files.write(&partial_name(path, number)).is_err() {
            number += 1;
        }
        Ok(Self {
            path: path.to_owned(),
            file,
            partial: partial_name(path, number),
        })
    }

    /// Saves what the run has to offer. Returns a warning if that is no solution.
    pub fn save(
        self,
        method: &str,
        outcome: &Outcome,
        subject: &Subject,
        is_limit_given: bool,
    ) -> Result<Option<String>> {
        let Outcome { status, x, .. } = outcome;
        let out = self.path.display();
        if x.is_empty() {
            return Ok(Some(format!(
                "{method} handed over no x, so {out} was not written."
            )));
        }
        if status.is_success() {
            return self.file.save(subject, x).map(|()| None);
        }
        let has_stopped_as_asked = *status == Status::MaxIterations && is_limit_given;
        // Whoever reads a pipe is waiting, and has nothing in it to lose.
        let is_pipe = self.path.exists() && !self.path.is_file();
        let fate = if has_stopped_as_asked || is_pipe {
            self.file.save(subject, x)?;
            format!("{out} holds its last iterate, not a solution")
        } else if is_worth_having(outcome, subject.loaded()) {
            VectorFile::create(&self.partial)?.save(subject, x)?;
            format!(
                "{out} was not written. Its last iterate is in {}",
                self.partial.display()
            )
        } else {
            format!("{out} was not written")
        };
        Ok(Some(format!("{method} ended as {status}, so {fate}.")))
    }
}

/// Returns `x.partial.csv` for `x.csv`, and then `x.partial2.csv` and so on.
fn partial_name(path: &Path, number: usize) -> PathBuf {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let number = if number > 1 {
        number.to_string()
    } else {
        String::new()
    };
    path.with_extension(format!("partial{number}.{extension}"))
}

/// Whether the run has moved x, and not blown it up.
fn is_worth_having(outcome: &Outcome, system: Option<&System>) -> bool {
    if outcome.status == Status::Diverged || !vector::all_finite(&outcome.x) {
        return false;
    }
    let Some(system) = system else {
        return outcome.relative_residual <= TOLERATED_GROWTH;
    };
    let residual = |x: &[f64]| system.a.residual_norm(&system.b, x, Norm::Two);
    let has_moved = outcome.iterations > 0 || outcome.x != system.restore(&system.x0);
    has_moved && residual(&system.substitute(&outcome.x)) <= TOLERATED_GROWTH * residual(&system.x0)
}
