//! Bracketed matrices as MATLAB and NumPy write them: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`.

mod array;
pub mod bare;
mod row;
mod rows;

pub use array::{Array, Entry};
pub use rows::parse;
