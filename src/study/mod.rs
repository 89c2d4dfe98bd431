//! Questions that take many runs to answer.

pub mod curve;
pub mod estimate;
pub mod explore;
mod probe;
pub mod scale;
mod search;
pub mod sweep;
