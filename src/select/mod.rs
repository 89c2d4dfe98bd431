//! Which method suits this system.
//!
//! Three mechanisms answer that. `candidates` is the one table of methods, drawn from their entries. `cost` is the one
//! model of what each will take. `trial` runs one within an allowance. Five questions are put to them:
//!
//! - `auto`: what to run now, and when to give up on it;
//! - `tune`: which is quickest by the clock;
//! - `after_failure`: the least change that makes a failed run work;
//! - `recommend`: what to use here, in general or against one trouble;
//! - `line_up`: which methods are worth comparing.

pub mod after_failure;
mod auto;
mod budget;
pub mod candidates;
pub mod cost;
pub mod line_up;
mod progress;
pub mod recommend;
mod start;
pub mod trial;
#[cfg(feature = "cli")]
pub mod tune;

pub use budget::Budget;
pub use start::{first_choice, start, task};
