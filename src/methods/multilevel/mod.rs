//! Multigrid: smooth the error, correct what is left on a coarser level, and smooth again.
//!
//! Three parts plug in separately, and a [`Recipe`] names one of each: the [`Coarsening`] that makes the
//! prolongation P, the [`coarsening::Restriction`] that makes R, and the [`Smoother`]. It builds a [`Hierarchy`],
//! which runs the cycles. [`Aggregation`] works on blocks, and stands apart from these.

mod aggregation;
mod algebraic;
mod census;
pub mod coarsening;
mod coarsest;
mod entries;
pub mod geometric;
mod hierarchy;
pub mod level;
mod recipe;
mod record;
mod smoother;

pub use aggregation::Aggregation;
pub use algebraic::{RugeStuben, STRENGTH};
pub use coarsening::{Coarsening, Galerkin};
pub use entries::{AMG, MULTIGRID, SMOOTHER, SmootherName, chosen_schedule};
pub use geometric::Geometric;
pub use hierarchy::{Cycle, Hierarchy, Operation, Schedule};
pub use recipe::Recipe;
pub use record::CycleRecord;
pub use smoother::{JACOBI_OMEGA, Smoother};

#[cfg(test)]
mod tests;
