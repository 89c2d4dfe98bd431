//! The factorisations that everything above relies on: LU, Cholesky and LDLᵀ, dense or sparse.
//!
//! `fill_order` orders the unknowns, `supernodes` and `lu_plan` plan the elimination, and `multifrontal` carries it
//! out. `affordable` picks whichever factorisation suits a matrix, if its predicted cost is within a limit.

pub mod affordable;
pub mod cholesky;
mod column_lu;
pub mod condition;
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
