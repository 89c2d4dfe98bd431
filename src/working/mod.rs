//! Textbook exercises, worked step by step. `residuum steps` and the Steps tab both show what this makes.
//!
//! Each exercise is written once over [`Number`], and records its steps in a [`Working`] that knows no output format.

pub mod arithmetic;
mod banded;
mod cramer;
mod direct;
mod dispatch;
pub mod document;
pub mod exercise;
mod extras;
pub mod format;
pub mod heat;
mod iterative;
pub mod limits;
pub mod load;
pub mod math;
pub mod number;
mod phrases;
mod products;
pub mod question;

pub use dispatch::work_out;
pub use iterative::MAX_ITERATIONS;
