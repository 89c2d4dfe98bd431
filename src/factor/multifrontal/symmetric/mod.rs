//! The same elimination for a symmetric matrix, on lower triangles alone.

mod assembly;
mod front;
mod ldl;
mod pivot;
mod pivoting;
mod task;

pub use pivoting::PivotTest;
pub use task::Task;
