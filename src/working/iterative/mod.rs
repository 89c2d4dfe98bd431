//! Iterations worked by hand: sweeps by points, lines and blocks, steepest descent and conjugate gradients.

mod characteristic;
mod convergence;
mod descent;
mod groups;
mod iterates;
mod relaxation;
mod rule;
mod sweeps;

pub use descent::{conjugate_gradients, steepest_descent};
pub use groups::group_sweeps;
pub use iterates::MAX_ITERATIONS;
pub use relaxation::{Pass, Relaxation, Scheme};
pub use sweeps::sweeps;
