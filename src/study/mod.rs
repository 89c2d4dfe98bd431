//! Questions that take many runs to answer.

pub mod curve;
pub mod estimate;
pub mod explore;
pub mod operations;
mod probe;
pub mod scale;
mod search;
pub mod sweep;
pub mod tabulate;
