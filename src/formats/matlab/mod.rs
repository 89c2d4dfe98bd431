//! MATLAB's MAT-files up to version 7.
//!
//! The matrw crate is not used because it panics on a damaged compressed variable.

pub mod level_4;
pub mod level_5;
