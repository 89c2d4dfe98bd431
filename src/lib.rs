//! Solvers for Ax = b that advance one iteration at a time: the engine of the `residuum` dashboard.
//!
//! Load or build a [`System`], hand it to a [`Solver`] with a method and a [`Stopping`] rule, and
//! step it or run it to an [`Outcome`].
//!
//! ```
//! use residuum::{Solver, Status, Stopping, System};
//!
//! let system = System::load("poisson2d:m=31")?;
//! let outcome = Solver::new(&system, "sor:omega=1.7", Stopping::default())?.finish();
//! assert_eq!((outcome.status, outcome.iterations), (Status::Converged, 313));
//! # Ok::<(), residuum::Error>(())
//! ```
//!
//! - [`System::from_sprs`] and [`System::from_nalgebra`] take a matrix of those crates, and [`System::a`] gives it back.
//! - [`System::analyze`] describes a system. Each [`Figure`] says whether it is exact or an estimate.
//! - A [`Method`] or a [`Preconditioner`] of your own becomes an [`Algorithm`], which runs as a built-in one does.
//!
//! The default feature, `cli`, adds the dashboard and the command line.

// Parts of the engine serve only the dashboard and the command line. A build with them finds what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod advice;
mod analysis;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod defect;
mod dispatch;
mod error;
mod factor;
mod formats;
mod gallery;
#[cfg(feature = "cli")]
mod lesson;
mod library;
mod linalg;
mod load;
mod methods;
mod petsc;
mod run;
mod search;
mod select;
mod size;
mod spec;
mod status;
mod structure;
#[cfg(feature = "cli")]
mod study;
mod system;
mod text;
#[cfg(feature = "cli")]
mod tui;
#[cfg(feature = "cli")]
mod working;

pub use crate::status::Status;
pub use crate::structure::DiagnosisKind;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, ErrorKind};
#[cfg(feature = "cli")]
pub use library::run_dashboard;
pub use library::{
    Algorithm, Analysis, Audit, BoxError, Definiteness, Diagnosis, Figure, Matrix, Method,
    Preconditioner, Solver, Timings,
};
pub use linalg::Norm;
pub use run::{Criterion, Iteration, Outcome, Stopping};
pub use system::System;
pub use {nalgebra, sprs};

/// Compiles and runs the code of the manual's page.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualPage;
