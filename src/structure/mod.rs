//! What kind of matrix this is. Each notion is defined in one file, found once, and kept with the matrix.
//!
//! [`Profile`] sums them up for choosing a method.

pub mod density;
pub mod dominance;
pub mod fields;
pub mod fixed_rows;
pub mod jacobi_radius;
pub mod nodes;
pub mod null_space;
pub mod parallel_rows;
mod profile;
pub mod row_sizes;
pub mod row_sums;
pub mod saddle;
pub mod signs;
mod stencil;
mod trouble;
pub mod young;

pub use profile::{Known, Profile};
pub use trouble::DiagnosisKind;
