//! How this process runs its PETSc jobs.

use std::sync::OnceLock;

/// What only the command line may choose. It is no part of a method's spec, so a lesson cannot reach it.
#[derive(Debug, Clone, Default)]
pub struct Site {
    /// The words that replace `mpiexec -n RANKS`.
    pub launcher: Option<Vec<String>>,
    /// Further options for PETSc.
    pub options: Vec<String>,
}

static SITE: OnceLock<Site> = OnceLock::new();

impl Site {
    /// Applies to every job of this process. It must come before the first one.
    pub fn establish(self) {
        SITE.get_or_init(|| self);
    }

    pub fn current() -> &'static Self {
        SITE.get_or_init(Self::default)
    }
}
