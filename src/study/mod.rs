//! Questions that take many runs to answer.

pub mod explore;
pub mod sweep;
