//! Iterations worked by hand: the point sweeps, steepest descent and conjugate gradients.

mod convergence;
mod descent;
mod iterates;
mod relaxation;
mod sweeps;

pub use descent::{conjugate_gradients, steepest_descent};
pub use relaxation::{Relaxation, Scheme};
pub use sweeps::sweeps;
