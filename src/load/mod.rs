//! From what a user types to a system.
//!
//! A [`Request`] holds the words of a command line or a lesson. Its source is an example, a file, or
//! the matrix itself, and it may replace b and x0 and transform the system.

mod check;
mod nodes;
mod original;
pub mod reference;
mod request;
mod source;
mod statement;
mod vectors;

pub use check::{check_source, check_vectors, is_quick_to_load};
pub use nodes::parse_block;
pub use request::Request;
pub use source::{expand_home, is_typed_matrix, is_vector_word, names_example, names_file};
pub use statement::Statement;
