//! Singular systems: finding the null space of A, and telling no solution from many.
//!
//! [`NullSpace::of_constants`] is cheap and covers the usual cause, a level that nothing fixes.
//! [`NullSpace::by_inverse_iteration`] costs a factorisation and finds vectors of any shape.
//! [`NullSpace::if_evident`] goes from the first to the second where it must. [`small::examine`] gives
//! the rank of a small system, exactly where it can.

mod basis;
mod constants;
mod describe;
mod exact;
mod gap;
mod inverse_iteration;
mod level_sets;
mod rigid;
pub mod small;

pub use basis::{Kind, NullSpace};
pub use constants::is_pure_neumann;
