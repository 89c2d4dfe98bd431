//! The rank, determinant and inverse of a matrix, for other exercises to build on.
//!
//! `as_typed` is the matrix before it was rounded, which decides whether it is singular.

use super::exact::WholeMatrix;
use super::notation::{identity, words};
use super::notebook::{Notebook, uncounted};
use super::pivot::{Chooser, Rule};
use super::reduction::{Form, Reduction};
use crate::error::Result;
use crate::text::significant;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Rows, Step};
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;

/// An inverse that leaves this much in AA⁻¹ − I has hardly a correct digit to vouch for.
const SPOILT_INVERSE: f64 = 0.1;

/// The rank that exact arithmetic finds, whatever the arithmetic of `a`.
pub fn exact_rank(a: &Rows, limits: &Limits) -> Result<usize> {
    Ok(WholeMatrix::of(a).reduce(limits)?.len())
}

/// The determinant of a square matrix as the product of its pivots. The working is added to `steps`.
pub fn determinant(
    a: &Rows,
    as_typed: &Rows,
    limits: &Limits,
    steps: &mut Vec<Step>,
) -> Result<Number> {
    let mut notebook = Notebook::new(limits);
    let mut reduction = Reduction::new(a.clone(), a.len(), Form::Echelon);
    let text = "Make the matrix triangular. Subtracting a multiple of a row keeps the determinant, and a swap changes its sign.";
    notebook.write(Step::saying(words(text)).showing(reduction.matrix()));
    let is_complete = reduction.run(chooser_for(a, as_typed, limits)?, &mut notebook)?;
    let determinant = if is_complete {
        multiply_diagonal(&reduction, &mut notebook)?
    } else {
        Number::given(0.0, a[0][0].arithmetic())
    };
    steps.extend(uncounted(notebook.steps));
    Ok(determinant)
}

fn multiply_diagonal(reduction: &Reduction, notebook: &mut Notebook) -> Result<Number> {
    let mut product = reduction.rows[0][0].clone();
    let mut factors = Math::new().operand(&product);
    for (i, row) in reduction.rows.iter().enumerate().skip(1) {
        product = &product * &row[i];
        notebook.count(&product, 1)?;
        factors = factors.sign("·").operand(&row[i]);
    }
    let mut text = "The determinant is the product of the diagonal.";
    if reduction.swaps % 2 == 1 {
        text = "The determinant is minus the product of the diagonal, since the number of swaps is odd.";
        product = -&product;
        factors = Math::new().sign("−").parenthesised(factors);
    }
    let line = words("det").sign("=").then(factors).sign("=");
    notebook.write(Step::saying(words(text)).showing(line.number(&product)));
    Ok(product)
}

/// The inverse of a square matrix by Gauss-Jordan, or `None` if a pivot is missing. The working is added to `steps`.
pub fn inverse(
    a: &Rows,
    as_typed: &Rows,
    limits: &Limits,
    steps: &mut Vec<Step>,
) -> Result<Option<Rows>> {
    let n = a.len();
    let unit_rows = identity(n, a[0][0].arithmetic());
    let beside = |(row, unit): (&Vec<Number>, Vec<Number>)| [row.clone(), unit].concat();
    let rows = a.iter().zip(unit_rows).map(beside).collect();

    let mut notebook = Notebook::new(limits);
    let mut reduction = Reduction::new(rows, n, Form::Reduced);
    let text = "Write the identity beside the matrix. The row operations that turn the left half into the identity turn the right half into the inverse.";
    notebook.write(Step::saying(words(text)).showing(reduction.matrix()));
    let is_complete = reduction.run(chooser_for(a, as_typed, limits)?, &mut notebook)?;
    let rank = reduction.pivot_columns.len();
    if is_complete && rank < n {
        let text =
            format!("The rank is {rank}, not {n}: the matrix is singular and has no inverse.");
        notebook.write(Step::saying(words(text)).failing());
    }
    let right_half = |row: &Vec<Number>| row[n..].to_vec();
    let inverse: Option<Rows> =
        (rank == n).then(|| reduction.rows.iter().map(right_half).collect());
    let is_rounded = a[0][0].arithmetic() != Arithmetic::Exact;
    if let Some(inverse) = inverse.as_ref().filter(|_| is_rounded) {
        let distance = distance_from_identity(as_typed, inverse);
        if distance > SPOILT_INVERSE {
            let text = format!(
                "Multiplied by the matrix, this differs from the identity by about {}, so rounding has spoilt it.",
                significant(distance, 1)
            );
            notebook.write(Step::saying(words(text)).failing());
        }
    }
    steps.extend(uncounted(notebook.steps));
    Ok(inverse)
}

/// The largest entry of AB − I, in double precision.
fn distance_from_identity(a: &Rows, b: &Rows) -> f64 {
    let mut distance = 0.0f64;
    for (i, row) in a.iter().enumerate() {
        for j in 0..a.len() {
            let products = row
                .iter()
                .zip(b)
                .map(|(left, right)| left.to_f64() * right[j].to_f64());
            distance = distance.max((products.sum::<f64>() - f64::from(i == j)).abs());
        }
    }
    distance
}

fn chooser_for(a: &Rows, as_typed: &Rows, limits: &Limits) -> Result<Chooser> {
    let rule = match a[0][0].arithmetic() {
        Arithmetic::Exact => Rule::FirstNonzero,
        Arithmetic::Digits(_) | Arithmetic::Double => Rule::Partial,
    };
    Chooser::new(rule, a, as_typed, limits)
}
