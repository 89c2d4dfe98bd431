//! Iterations worked by hand: the point sweeps, steepest descent and conjugate gradients.

mod convergence;
pub mod descent;
mod iterates;
mod relaxation;
pub mod sweeps;

pub use relaxation::{Relaxation, Scheme};
