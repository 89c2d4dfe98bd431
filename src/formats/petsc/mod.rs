//! What PETSc's viewers write: any number of matrices and vectors, one after another.

pub mod ascii;
pub mod binary;
pub mod matlab;
pub mod stored;

pub use binary::write;

use super::complex::{Complex, parse_complex};
use super::contents::Contents;
use crate::error::{Result, bail};
use crate::text::counted;

/// A text file is recognised by this many lines, since a program's own output may come first.
const HEAD_LINES: usize = 200;
const RHS_NAMES: [&str; 2] = ["b", "rhs"];
const SOLUTION_NAMES: [&str; 5] = ["x", "x0", "u", "sol", "solution"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Matrix,
    Vector,
}

struct Object {
    class: Class,
    /// Empty if the file gives none.
    name: String,
    contents: Contents,
}

impl Object {
    fn has_name_in(&self, names: &[&str]) -> bool {
        names.contains(&self.name.to_lowercase().as_str())
    }
}

/// Returns the first matrix with its b, or the first vector if there is no matrix.
fn assemble(mut objects: Vec<Object>) -> Result<Contents> {
    if objects.is_empty() {
        bail!(
            "PETSc's output describes its objects but holds no values; view them in the default format"
        );
    }
    let first_matrix = objects
        .iter()
        .position(|object| object.class == Class::Matrix);
    let position = first_matrix.unwrap_or(0);
    let mut contents = objects.remove(position).contents;
    let mut used = "its first vector".to_owned();
    if first_matrix.is_some() {
        used = "its first matrix".to_owned();
        if let Some(index) = find_rhs(&objects, position) {
            let vectors = objects[..=index]
                .iter()
                .filter(|object| object.class == Class::Vector);
            used += &format!(", with vector {} as b", vectors.count());
            let mut rhs = objects.remove(index).contents;
            rhs.warnings
                .retain(|said| !contents.warnings.contains(said));
            contents.warnings.append(&mut rhs.warnings);
            contents = contents.with_rhs("the vector", rhs)?;
        }
    }
    if !objects.is_empty() {
        contents.warn(format!(
            "The file is read as {used}, which leaves {} unused. To use another, save it to a file of its own.",
            counted(objects.len(), "further object")
        ));
    }
    Ok(contents)
}

/// Finds the vector that is called b, or else the first after the matrix, or else the first before it.
fn find_rhs(objects: &[Object], after_matrix: usize) -> Option<usize> {
    let mut vectors = (after_matrix..objects.len())
        .chain(0..after_matrix)
        .filter(|&index| objects[index].class == Class::Vector);
    let named = vectors
        .clone()
        .find(|&index| objects[index].has_name_in(&RHS_NAMES));
    named.or_else(|| vectors.find(|&index| !objects[index].has_name_in(&SOLUTION_NAMES)))
}

/// Reads values that are parted by spaces. A complex one has spaces of its own: `1. - 2. i`.
fn parse_values(line: &str) -> Result<Vec<Complex>> {
    if !line.contains('i') {
        return line.split_whitespace().map(parse_complex).collect();
    }
    let joined = line
        .replace(" + ", "+")
        .replace(" - ", "-")
        .replace("+-", "-")
        .replace(" i", "i");
    joined.split_whitespace().map(parse_complex).collect()
}
