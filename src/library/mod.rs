//! What a program that depends on this crate sees. These types wrap the engine's, which stay free to change.

mod adapter;
mod algorithm;
mod analysis;
#[cfg(feature = "cli")]
mod dashboard;
mod figure;
mod matrix;
mod outcome;
mod solver;
mod system;
mod traits;

pub use algorithm::Algorithm;
pub use analysis::{Analysis, Definiteness, Diagnosis};
#[cfg(feature = "cli")]
pub use dashboard::run_dashboard;
pub use figure::Figure;
pub use matrix::Matrix;
pub use outcome::{Audit, Timings};
pub use solver::Solver;
pub use traits::{BoxError, Method, Preconditioner};
