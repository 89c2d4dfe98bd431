//! A method of ours as options for PETSc.

mod blocks;
mod catalogue;
mod convergence_test;
mod counterpart;
mod dry_run;
mod krylov;
mod multigrid;
pub mod options;
mod shared;
