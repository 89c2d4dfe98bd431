//! Questions that take many runs to answer.

pub mod explore;
pub mod scale;
pub mod sweep;
