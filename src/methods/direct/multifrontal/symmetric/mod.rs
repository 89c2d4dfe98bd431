//! The same elimination for a symmetric matrix, on lower triangles alone.

mod assembly;
mod front;
mod ldl;
mod pivot;
mod pivoting;

pub use ldl::Task;
pub use pivoting::Rule;
