//! The one driver and the one judge, which turn a method's steps into a verdict.

mod automatic;
mod batch;
mod course;
mod dispatch;
mod driver;
mod gauge;
mod history;
mod judge;
mod locality;
mod monitor;
mod outcome;

mod problem;
pub mod reference;
pub mod remedy;
mod remote;
mod restatement;
mod rows;
mod stopping;
mod stopping_test;
mod task;
mod transform;
mod worst_rows;
mod yardstick;

pub use automatic::HOMEWORK_SIZE;
pub use batch::Batch;
pub use dispatch::Run;
pub use history::{History, SHOWN_UNKNOWNS, Sample};
pub use judge::Audit;
pub use monitor::HOPELESS_GROWTH;
pub use outcome::{Iteration, Outcome};
pub use problem::{Problem, keep_only_factors_of};
pub use rows::has_uneven_rows;
pub use stopping::{Criterion, SLIGHT_IMBALANCE, Stopping};
pub use task::Detail;
pub use transform::Transform;
pub use worst_rows::WorstRows;
