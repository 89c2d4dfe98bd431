//! Reading and writing matrices and vectors.
//!
//! A format is recognised by its content, never by a file's name. `catalogue.rs` lists the formats
//! that are read, and `export.rs` those that are written. Every reader returns [`Contents`], and where its input could mean
//! two things it leaves the choice to `readings.rs`.

// From a file or a piece of text to its contents.
mod assemble;
mod catalogue;
mod choices;
mod dialects;
mod input;
mod preview;
mod read;
mod readings;

// The formats that are read.
mod abaqus;
mod archive;
mod dealii;
mod display;
mod equations;
mod half_table;
mod harwell_boeing;
mod hypre;
mod latex;
mod literal;
mod mathematica;
mod matlab;
mod matrix_market;
mod numpy;
mod octave;
pub mod petsc;
mod script;
mod table;
mod workbook;

// What the readers share.
mod binary;
mod budget;
pub mod complex;
pub mod contents;
mod decode;
pub mod formula;
mod invisible;
mod lines;
mod listing;
mod number;
mod os_error;
mod shown;
mod stray_rhs;
mod triangle;
mod variables;

// Writing.
pub mod export;
pub mod output;
pub mod results;

pub use catalogue::has_format_mark;
pub use choices::{Hints, Wanted};
pub use contents::Contents;
pub use decode::line_at;
pub(crate) use hypre::files::{file_or_first_part, files_behind};
pub use input::read_as_text;
pub use matrix_market::rhs_file_beside;
pub use number::parse_number;
pub use os_error::io_error;
pub use read::{read_file, read_text};
pub use table::Layout;
pub use triangle::{SYMMETRIC, TRIANGULAR};
