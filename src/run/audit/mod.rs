//! How far a finished run's x may be from the solution, found without knowing the solution.

mod continuation;
mod correction;
mod error;
mod regions;
mod report;

pub use error::{Finished, estimate_error, estimate_error_of_x};
pub use report::Audit;
