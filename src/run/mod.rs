//! The one driver, which turns a method's steps into a verdict.

mod driver;
mod history;
pub mod input;
mod monitor;
mod outcome;
mod plan;
mod problem;
mod solver;
mod stopping;
mod verdict;

pub use driver::{Detail, Run};
pub use history::{History, SHOWN_UNKNOWNS, Sample};
pub use outcome::Outcome;
pub use problem::Problem;
pub use solver::Solver;
pub use stopping::{Criterion, Stopping};
