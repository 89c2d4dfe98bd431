//! Matrices, vectors and the kernels that work on them.

pub mod basis;
pub mod cache;
pub mod cancel;
pub mod condition;
pub mod eigen;
pub mod factors;
mod galerkin;
pub mod grid;
pub mod jacobi_radius;
#[cfg(test)]
mod kernel_tests;
pub mod lanes;
mod matching;
mod matrix;
pub mod memory;
mod norm;
mod ordering;
mod parallel;
mod products;
pub mod properties;
mod repetition;
pub mod scaling;
mod simd;
mod stripes;
pub mod structure;
mod sweeps;
pub mod vector;
mod weights;

pub use cancel::{Cancel, Cancelled};
pub use grid::Grid;
pub use matrix::{Matrix, RowBuilder, Triplet};
pub use norm::Norm;
pub use parallel::{among_workers, blocks, chunked};
pub use repetition::Shift;
pub use sweeps::Direction;
pub use weights::Weights;
