//! From equations to the rows of a matrix.

use std::collections::HashMap;

use super::equation::Equation;
use crate::error::{Result, bail};
use crate::formats::complex::Complex;
use crate::formats::contents::{Contents, Shape};
use crate::formats::formula::{Exact, Term};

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
            let mut sum = Exact::whole(0);
            for term in like_terms {
                sum = (&sum + &term.coefficient).kept_short()?;
            }
            let coefficient = sum.rounded();
            entries.push((row as f64, column as f64, coefficient));
        }
        rhs.push((-equation.left_minus_right.constant.clone()).rounded());
    }
    if !entries
        .iter()
        .map(|(_, _, value)| value)
        .chain(&rhs)
        .all(|value| value.is_finite())
    {
        bail!(NotFinite, "a coefficient is too large for a 64-bit number");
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
