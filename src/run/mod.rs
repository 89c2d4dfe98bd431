//! The one driver and the one judge, which turn a method's steps into a verdict.
//!
//! A `task` is what was asked. The `driver` takes it through one `attempt` for a named method, or through several for
//! `auto`. In an attempt, `measure` takes the figures of each iterate and `stopping_test` ends it. The `judge` then
//! finds the error of the final x.

pub mod attempt;
mod batch;
pub mod driver;
pub mod history;
mod huge_rows;
pub mod judge;
mod kept_factors;
pub mod locality;
pub mod measure;
pub mod monitor;
pub mod outcome;
pub mod problem;
pub mod remedy;
mod residual_norm;
pub mod restatement;
pub mod stopping;
pub mod stopping_test;
pub mod task;
pub mod transform;
mod worst_rows;

pub use batch::Batch;
pub use driver::Driver;
pub use history::{History, SHOWN_UNKNOWNS, Sample};
pub use judge::Audit;
pub use kept_factors::keep_only_factors_of;
pub use monitor::HOPELESS_GROWTH;
pub use outcome::{Iteration, Outcome};
pub use problem::Problem;
pub use stopping::{Criterion, SLIGHT_IMBALANCE, Stopping};
pub use task::Detail;
pub use transform::Transform;
pub use worst_rows::WorstRows;
