//! Sparse elimination as a tree of dense ones (Duff and Reid).
//!
//! `supernodes` plans the tree, and `traversal` goes through it. For each supernode,
//! `assembly` sums entries of A and what the children left
//! into a `front`. `pivoting` eliminates what it safely can, the result goes into a `triangle` for L and one for U,
//! and the rest goes to the parent. `symmetric` does the same for LDLᵀ.

mod assembly;
mod front;
mod kernels;
mod lu;
mod pivoting;
pub mod symmetric;
mod traversal;
mod triangle;

pub use lu::factorise;
pub use pivoting::Thresholds;
pub use traversal::Failure;
