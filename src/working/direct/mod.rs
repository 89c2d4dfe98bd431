//! Elimination, the triangular factorisations, and what is done with their factors.

mod check;
mod compact;
mod elimination;
mod exact;
mod factors;
mod notation;
mod notebook;
mod pivot;
mod reduction;
mod refinement;
mod remainder;
mod routines;
mod solution_set;
mod solving;
mod substitution;
mod symmetric;

pub use compact::{crout, doolittle};
pub use elimination::{gauss, gauss_jordan, lu, solution_set_steps};
pub use routines::{determinant, exact_rank, inverse};
pub use symmetric::{cholesky, ldl};
