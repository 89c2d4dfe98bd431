//! The one driver, which turns a method's steps into a verdict.

mod batch;
mod driver;
mod history;
mod locality;
mod monitor;
mod outcome;
mod plan;
mod problem;
pub mod reference;
mod solver;
mod stopping;
mod transform;
mod verdict;

pub use batch::Batch;
pub use driver::{Detail, Run};
pub use history::{History, SHOWN_UNKNOWNS, Sample};
pub use outcome::Outcome;
pub use problem::Problem;
pub use solver::Solver;
pub use stopping::{Criterion, Stopping};
pub use transform::Transform;
