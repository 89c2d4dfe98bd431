//! Sparse elimination as a tree of dense ones (Duff and Reid).
//!
//! `linalg::symbolic` plans the tree. For each supernode, `assembly` sums entries of A and what the children left
//! into a `front`. `pivoting` eliminates what it safely can, the result goes into a `triangle` for L and one for U,
//! and the rest goes to the parent. Only `pivoting` and `lu` are particular to LU.

mod assembly;
mod front;
mod lu;
mod pivoting;
mod triangle;

pub use lu::{Failure, factorise};
pub use pivoting::Thresholds;
