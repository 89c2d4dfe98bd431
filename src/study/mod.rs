//! Questions that take many runs to answer.

mod candidates;
pub mod curve;
pub mod estimate;
pub mod explore;
pub mod operations;
mod probe;
pub mod scale;
pub mod search;
pub mod sweep;
pub mod tune;
