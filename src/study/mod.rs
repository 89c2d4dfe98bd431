//! Questions that take many runs to answer.

pub mod curve;
pub mod estimate;
pub mod explore;
pub mod scale;
pub mod sweep;
