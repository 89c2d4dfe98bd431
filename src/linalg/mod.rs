//! Matrices, vectors and the kernels that work on them.
//!
//! Start with `matrix`. Other files add methods to [`Matrix`] by subject, such as `constructors`,
//! `products`, `sweeps`, `inspection` and `ordering`. A matrix is always held in compressed rows
//! (`csr`). A regular one also gets a faster storage (`stripes` or `runs`) that gives the same bits.

mod accurate;
mod balance;
pub mod basis;
pub mod cache;
pub mod cancel;
pub mod condition;
mod constructors;
mod csr;
pub mod disjoint_sets;
pub mod eigen;
pub mod equilibration;
pub mod factors;
pub mod fill_order;
mod galerkin;
mod graph;
pub mod grid;
mod inspection;
pub mod jacobi_radius;

pub mod lanes;
mod learnt;
pub mod levels;
mod matching;
mod matrix;
pub mod memory;
pub mod nodes;
mod norm;
pub mod null_space;
mod ordering;
mod parallel;
mod products;
pub mod properties;
pub mod rational;
mod rcm;
pub mod real_form;
mod repetition;
mod row_builder;
mod runs;
pub mod saddle;
pub mod scaling;
pub mod simd;
mod smoothing;
mod stencil;
mod stripes;
pub mod structure;
pub mod substitution;
mod supernodes;
mod sweeps;
pub mod symbolic;
pub mod triangle;
mod unchecked;
pub mod vector;
mod weights;
pub mod young;

pub use cancel::{Cancel, Cancelled};
pub use constructors::Triplet;
pub use grid::Grid;
pub use matrix::Matrix;
pub use norm::Norm;
pub use parallel::{blocks, chunked, in_thread_pool};
pub use repetition::Shift;
pub use row_builder::RowBuilder;
pub use sweeps::Direction;
pub use weights::Weights;

#[cfg(test)]
mod tests;
