//! Matrices, vectors and the kernels that work on them.
//!
//! Start with `matrix`. Other files add methods to [`Matrix`] by subject, such as `constructors`,
//! `products`, `sweeps`, `inspection` and `ordering`. A matrix is always held in compressed rows
//! (`csr`). A regular one also gets a faster storage (`diagonal_storage` or `runs`) that gives the same bits.

mod accurate;
mod balance;
pub mod basis;
pub mod cache;
pub mod cancel;
mod constructors;
mod csr;
mod diagonal_storage;
pub mod eigen;
pub mod equilibration;
mod galerkin;
pub mod graph;
pub mod grid;
mod inspection;
pub mod lanes;
mod matrix;
pub mod memory;
mod norm;
mod ordering;
pub mod parallel;
mod products;
pub mod rational;
pub mod real_form;
mod repetition;
mod row_builder;
mod runs;
pub mod scaling;
pub mod simd;
mod smoothing;
pub mod substitution;
mod sweeps;
pub mod triangle;
mod unchecked;
pub mod vector;
mod weights;
pub use cancel::{Cancel, Cancelled};
pub use constructors::Triplet;
pub use grid::Grid;
pub use inspection::Basics;
pub use matrix::Matrix;
pub use norm::Norm;
pub use parallel::{blocks, chunked, in_thread_pool};
pub use repetition::Shift;
pub use row_builder::RowBuilder;
pub use sweeps::Direction;
pub use weights::Weights;

#[cfg(test)]
mod tests;
