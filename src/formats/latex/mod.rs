//! Matrices and equations in LaTeX.
//!
//! 1. `tokens` cuts the source up, and leaves out what only affects the look.
//! 2. `plain` rewrites tokens as a plain formula: `\frac{1}{2} x_{1}` becomes `((1)/(2)) x_1`.
//! 3. `grid` reads the entries of one matrix, and `matrices` finds which is A and which is b.
//! 4. If there is no matrix, `rows` hands the formulas to the reader of equations.

mod aside;
mod grid;
mod matrices;
mod plain;
mod rows;
mod tokens;

use super::choices::Choices;
use super::contents::Contents;
use super::lines::code_lines;
use crate::error::Result;
use crate::linalg::memory;

/// A byte of the source may become a token, and later an entry.
const MEMORY_PER_BYTE: f64 = 96.0;
/// What shows that an equation outside any environment is LaTeX.
const MARKS_IN_EQUATION: [&str; 7] = [
    "\\frac", "\\dfrac", "\\tfrac", "\\cdot", "\\times", "\\sqrt", "\\\\",
];

pub fn recognises(text: &str) -> bool {
    // MATLAB's A\(2*b) opens no formula.
    let closes_formula = text.contains("\\)");
    let has_mark = |line: &str| {
        // A lone dollar sign is more likely a currency.
        let in_equation = || {
            line.matches('$').count() > 1
                || MARKS_IN_EQUATION.iter().any(|mark| line.contains(mark))
                || (closes_formula && line.contains("\\("))
        };
        line.contains("\\begin{")
            || line.contains("\\systeme")
            || line.starts_with("\\[")
            || line == "$$"
            || (line.contains('=') && !line.contains(['[', '"', '\'']) && in_equation())
    };
    memchr::memchr2(b'\\', b'$', text.as_bytes()).is_some() && code_lines(text).any(has_mark)
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    memory::ensure(MEMORY_PER_BYTE * text.len() as f64)?;
    let contents = tokens::of(text).and_then(|tokens| {
        if grid::is_among(&tokens) {
            matrices::read(&tokens, choices)
        } else {
            rows::read(&tokens, choices)
        }
    });
    contents.map_err(|error| error.with_remark("It was read as LaTeX"))
}
