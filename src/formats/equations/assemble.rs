//! From equations to the rows of a matrix.

use std::collections::HashMap;

use super::equation::Equation;
use super::linear::Term;
use crate::error::Result;
use crate::formats::complex::Complex;
use crate::formats::contents::{Contents, Shape};

/// Makes a row of each equation and a column of each name.
pub fn assemble(equations: &[Equation], names: Vec<String>) -> Result<Contents> {
    let column_of: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut entries = Vec::new();
    let mut rhs = Vec::new();
    for (row, equation) in equations.iter().enumerate() {
        // The terms in one unknown are added up here, so that they are not reported as duplicates.
        let mut terms: Vec<&Term> = equation.left_minus_right.terms.iter().collect();
        terms.sort_by_key(|term| column_of[term.unknown.as_str()]);
        for like_terms in terms.chunk_by(|a, b| a.unknown == b.unknown) {
            let column = column_of[like_terms[0].unknown.as_str()];
            let coefficient: Complex = like_terms.iter().map(|term| term.coefficient).sum();
            entries.push((row as f64, column as f64, coefficient));
        }
        // Subtracting from zero, unlike negating, never gives −0.
        rhs.push(Complex::ZERO - equation.left_minus_right.constant);
    }
    let shape = Shape::new(equations.len(), names.len());
    let part = |of: fn(Complex) -> f64| {
        let parts = entries.iter().map(|&(i, j, value)| (i, j, of(value)));
        Contents::from_entries(shape, entries.len(), parts)
    };
    let mut contents = part(|value| value.re)?.with_imaginary(part(|value| value.im)?)?;
    contents.set_rhs(&rhs);
    contents.rhs_origin = Some("the equations".to_owned());
    contents.unknowns = names;
    Ok(contents)
}
