//! `auto`: it tries methods in turn, checks each answer, and goes on until x is right or cannot be.
//!
//! `presolve` restates the system, and `plan` picks candidates for it. `schedule` says which is at work and when it
//! gives way. `review` acts on each verdict, and `refinement` corrects an x that the judge finds wanting.

mod decoupling;
mod plan;
mod presolve;
mod refinement;
mod review;
mod schedule;

pub use plan::Plan;
pub use presolve::ROUNDING_IMBALANCE;
pub use review::Automatic;
