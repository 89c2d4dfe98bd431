//! What there is to say about a system, in the user's terms.
//!
//! Each file speaks of one topic, so no two statements can disagree. `first_look` finds the causes that a few passes
//! over A reveal, and `ranking` adds those that take solves and puts them all in order. No test depends on how the
//! unknowns are numbered.

mod accuracy;
mod anisotropy;
mod asymmetry;
mod coefficients;
mod density;
mod fields;
mod figures;
mod first_look;
mod fixed_rows;
mod freedom;
mod indefinite;
mod patch;
mod pieces;
mod ranking;
mod relaxation;
mod singular;
mod statement;
mod submatrix;

pub(super) use first_look::first_look;
pub(super) use freedom::Freedom;
pub(super) use statement::Treatment;
pub use statement::{Diagnosis, Topic};
