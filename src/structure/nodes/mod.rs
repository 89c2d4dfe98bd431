//! The nodes of a vector problem such as elasticity: which unknowns lie at one point, and which component each is.
//!
//! Moving every node alike along one component strains nothing. So a row sums to zero over the unknowns of each
//! other component, unless the row lies beside a support. `evidence` tests that, and nothing counts as detected
//! without it. The candidates are the regular numberings, and then the groups that `twins` finds and `alignment`
//! labels.

mod alignment;
mod detect;
mod evidence;
mod fragments;
mod motions;
mod numbering;
mod twins;

pub use numbering::{MOST_COMPONENTS, Nodes, Position, Regular};
