//! What PETSc's viewers write: any number of matrices and vectors, one after another.

pub mod ascii;
pub mod binary;
pub mod matlab;
pub mod stored;

pub use binary::write;

use super::choices::{Choices, way};
use super::complex::{Complex, parse_complex};
use super::contents::Contents;
use crate::error::{Result, bail};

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

/// Returns a matrix with its b, or a vector if there is no matrix.
fn assemble(mut objects: Vec<Object>, choices: &mut Choices) -> Result<Contents> {
    let has_matrix = objects.iter().any(|object| object.class == Class::Matrix);
    let (class, noun) = if has_matrix {
        (Class::Matrix, "matrix")
    } else {
        (Class::Vector, "vector")
    };
    let candidates: Vec<usize> = (0..objects.len())
        .filter(|&index| objects[index].class == class)
        .collect();
    let position = match candidates[..] {
        [] => bail!(
            "PETSc's output describes its objects but holds no values; view them in the default format"
        ),
        [only] => only,
        _ => {
            let way_to = |number| {
                way(
                    format!("{noun}-{number}"),
                    format!("{noun} {number} of the file"),
                )
            };
            candidates[choices.fork((1..=candidates.len()).map(way_to).collect())]
        }
    };
    let mut contents = objects.remove(position).contents;
    let Some(index) = find_rhs(&objects, position).filter(|_| has_matrix) else {
        return Ok(contents);
    };
    let vectors = |objects: &[Object]| {
        objects
            .iter()
            .filter(|object| object.class == Class::Vector)
            .count()
    };
    let name = match vectors(&objects) {
        1 => "the vector".to_owned(),
        all => format!("vector {} of {all}", vectors(&objects[..=index])),
    };
    let mut rhs = objects.remove(index).contents;
    rhs.warnings
        .retain(|said| !contents.warnings.contains(said));
    contents.warnings.append(&mut rhs.warnings);
    contents.with_rhs(&name, rhs)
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
