//! Remedies, each tried on the user's own system before it is offered.

mod after_failure;
mod candidate;
mod trials;

pub use after_failure::{Failure, Patience};
pub use candidate::Remedy;
pub use trials::{Trials, Verdict};
