//! What a run is given: a system in memory, or one that only PETSc will read.

use std::path::PathBuf;
use std::sync::Arc;

use super::System;
use crate::linalg::real_form::Complex;

/// A system in a file of PETSc's, of which only the headers have been read.
#[derive(Debug, Clone)]
pub struct Stored {
    pub name: String,
    /// Absolute, since the ranks may start in another folder.
    pub path: PathBuf,
    pub n: usize,
    pub nnz: usize,
    /// Whether a vector follows the matrix. Otherwise b = A·1.
    pub has_rhs: bool,
    /// The unknowns of a node.
    pub block: usize,
}

#[derive(Debug, Clone)]
pub enum Subject {
    Loaded(Arc<System>),
    Stored(Arc<Stored>),
}

impl Subject {
    pub fn loaded(&self) -> Option<&System> {
        match self {
            Self::Loaded(system) => Some(system),
            Self::Stored(_) => None,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Loaded(system) => &system.name,
            Self::Stored(stored) => &stored.name,
        }
    }

    /// The number of real unknowns.
    pub fn n(&self) -> usize {
        match self {
            Self::Loaded(system) => system.n(),
            Self::Stored(stored) => stored.n,
        }
    }

    /// The number of unknowns as the user counts them, a complex one being one.
    pub fn users_n(&self) -> usize {
        self.loaded().map_or(self.n(), System::users_n)
    }

    pub fn is_solution_known(&self) -> bool {
        self.loaded().is_some_and(|system| system.exact.is_some())
    }

    /// Returns a run's x as complex numbers, or `None` if the system is real.
    pub fn complex_solution(&self, x: &[f64]) -> Option<Vec<Complex>> {
        self.loaded()?.complex_solution(x)
    }

    /// Returns the name of unknown `i`, which in a real form is one part of a complex unknown.
    pub fn unknown(&self, i: usize) -> String {
        self.loaded()
            .map_or_else(|| self.users_unknown(i), |system| system.unknown(i))
    }

    /// Returns the name of the user's unknown `i`.
    pub fn users_unknown(&self, i: usize) -> String {
        match self {
            Self::Loaded(system) => system.users_unknown(i),
            Self::Stored(_) => format!("x{}", i + 1),
        }
    }
}

impl From<System> for Subject {
    fn from(system: System) -> Self {
        Self::Loaded(Arc::new(system))
    }
}
