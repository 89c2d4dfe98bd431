//! The options that say how PETSc's jobs run.

use clap::Args;

use crate::error::{Result, bail};
use crate::methods::{Family, MethodSpec};
use crate::petsc::job::Site;

#[derive(Debug, Args)]
#[command(next_help_heading = "PETSc (for -m petsc)")]
pub struct PetscOptions {
    /// Further options for PETSc, such as '-pc_gamg_threshold 0.02'
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    petsc_options: Option<String>,
    /// What starts the ranks, such as 'srun -n 64'; no shell reads it [default: mpiexec -n RANKS]
    #[arg(long, value_name = "COMMAND")]
    launcher: Option<String>,
}

impl PetscOptions {
    /// Makes these the settings of every job that this process starts.
    pub fn establish(&self) -> Result<()> {
        let mut site = Site::default();
        if let Some(text) = &self.petsc_options {
            site.options = words("--petsc-options", text)?;
            if let Some(first) = site.options.first().filter(|word| !word.starts_with('-')) {
                bail!("--petsc-options: an option of PETSc's starts with a dash, as in '-{first}'");
            }
        }
        if let Some(text) = &self.launcher {
            let launcher = words("--launcher", text)?;
            if launcher.is_empty() {
                bail!("--launcher is empty; give a command, such as 'srun -n 64'");
            }
            site.launcher = Some(launcher);
        }
        site.establish();
        Ok(())
    }

    /// Returns a warning if these options are given to methods that have no use for them.
    pub fn unused_by(&self, methods: &[MethodSpec]) -> Option<String> {
        let is_given = self.petsc_options.is_some() || self.launcher.is_some();
        let is_used = methods.iter().any(|spec| spec.family() == Family::External);
        (is_given && !is_used).then(|| {
            "--petsc-options and --launcher apply only to -m petsc, so they had no effect."
                .to_owned()
        })
    }
}

/// Splits at spaces, and keeps what is in quotes together. Nothing is expanded.
fn words(option: &str, text: &str) -> Result<Vec<String>> {
    match shlex::split(text) {
        Some(words) => Ok(words),
        None => bail!("{option}: a quotation mark is not closed"),
    }
}
