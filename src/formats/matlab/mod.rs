//! MATLAB's MAT-files up to version 7. The matrw crate panics on a damaged compressed variable, so this is ours.

mod level_4;
mod level_5;

pub use level_4::{is_level_4, read_level_4};
pub use level_5::{is_level_5, read_level_5};

const COMPLEX: &str = "the values are complex, and residuum solves real systems only";
