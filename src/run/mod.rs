//! The one driver and the one judge, which turn a method's steps into a verdict.

mod batch;
mod driver;
mod gauge;
mod history;
mod judge;
mod locality;
mod monitor;
mod outcome;
mod plan;
mod problem;
pub mod reference;
mod solver;
mod stopping;
mod transform;

pub use batch::Batch;
pub use driver::{Detail, Run};
pub use history::{History, SHOWN_UNKNOWNS, Sample};
pub use outcome::Outcome;
pub use problem::{Problem, keep_only_factors_of};
pub use solver::Solver;
pub use stopping::{Criterion, Stopping};
pub use transform::Transform;
