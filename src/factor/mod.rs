//! The factorisations that everything above relies on: LU, Cholesky and LDLᵀ, dense or sparse.
//!
//! `fill_order` and `dissection` order the unknowns, `block_form`, `supernodes` and `lu_plan` plan the elimination, and
//! `multifrontal` carries it out. `affordable` picks whichever factorisation suits a matrix, if its predicted cost is within a limit.

pub mod affordable;
mod block_form;
pub mod cholesky;
mod column_lu;
pub mod condition;
mod dissection;
pub mod factors;
mod faer_support;
pub mod fill_order;
pub mod ldl;
pub mod lu;
mod lu_plan;
mod multifrontal;
mod refined;
pub mod refusals;
mod supernodes;
pub mod symbolic;
pub mod transformed;
