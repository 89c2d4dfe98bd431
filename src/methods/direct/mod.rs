//! Methods that factorise A at set-up, and solve in a single iteration.

pub mod band;
pub mod cholesky;
pub mod cramer;
pub mod gauss;
pub mod gauss_jordan;
mod library;
pub mod lu;
pub mod tdma;
mod transformed;

use std::sync::Arc;

use super::{Built, Halt, Method, Setup, Status};
use crate::linalg::condition::{Factors, SINGULAR_CONDITION, scaled_condition};
use crate::linalg::{Cancel, Matrix};
use crate::text::{count, significant};

/// Factors, and what they cost.
pub struct Factorised {
    pub factors: Box<dyn Factors>,
    pub entries: usize,
    /// Additions, multiplications and divisions to factorise and to solve once.
    pub operations: f64,
    /// Whether those two are upper bounds and not counts.
    pub is_bound: bool,
    /// Whether singularity has been ruled out already.
    known_regular: bool,
}

impl Factorised {
    fn new(factors: impl Factors + 'static, entries: usize, operations: f64) -> Self {
        Self {
            factors: Box::new(factors),
            entries,
            operations,
            is_bound: false,
            known_regular: false,
        }
    }
}

struct Direct(Arc<Factorised>);

impl Method for Direct {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        x.copy_from_slice(b);
        self.0.factors.solve(x);
        Ok(())
    }
}

/// Factorises A, or takes the factors that it already has, and refuses a singular matrix.
fn build(setup: &mut Setup, factorise: impl FnOnce(&Setup) -> Result<Factorised, Halt>) -> Built {
    let mut reused = true;
    let factorised = setup
        .a
        .try_remember(&format!("factors of {}", setup.spec), || {
            reused = false;
            if let Some(line) = setup.a.empty_line() {
                return Err(singular(&format!("{line} is all zeros")));
            }
            let factorised = factorise(setup)?;
            if !factorised.known_regular {
                refuse_singular(setup.a, factorised.factors.as_ref(), setup.cancel)?;
            }
            Ok(factorised)
        })?;
    let operations = if factorised.operations < 1e6 {
        count(factorised.operations as u64)
    } else {
        significant(factorised.operations, 3)
    };
    let size = count(factorised.entries);
    let reuse = if reused {
        " The factors were reused."
    } else {
        ""
    };
    let bound = if factorised.is_bound { "at most " } else { "" };
    setup.notes.remarks.push(format!(
        "Factor entries: {bound}{size}; operations: {bound}{operations}.{reuse}"
    ));
    setup.notes.costs_are_bounds = factorised.is_bound;
    (setup.notes.factor_entries, setup.notes.operations) =
        (Some(factorised.entries), Some(factorised.operations));
    Ok(Box::new(Direct(factorised)))
}

pub fn refuse_singular(a: &Matrix, factors: &dyn Factors, cancel: &Cancel) -> Result<(), Halt> {
    let found = scaled_condition(a, factors, cancel)?;
    if found.condition < SINGULAR_CONDITION {
        Ok(())
    } else if found.confirmed {
        Err(singular(&format!(
            "its condition number after scaling is about {}",
            significant(found.condition, 1)
        )))
    } else {
        Err(Status::Inaccurate
            .because("Small pivots have spoilt the factors. Use a method that pivots."))
    }
}

fn singular(evidence: &str) -> Halt {
    Status::Singular.because(format!(
        "A is singular to working precision: {evidence}. Some equation is, or nearly is, a mix of the others; is a boundary condition missing?"
    ))
}

fn no_pivot(column: usize) -> Halt {
    singular(&format!("column {} has no pivot left", column + 1))
}

/// A zero pivot that a row swap would have avoided.
fn zero_pivot(row: usize, remedy: &str) -> Halt {
    Status::Breakdown.because(format!(
        "The pivot in row {} is zero. Use {remedy}, which swaps rows.",
        row + 1
    ))
}

/// Refuses a matrix with entries more than `reach` diagonals from the main one.
fn require_band(a: &Matrix, reach: usize, shape: &str) -> Result<(), Halt> {
    if a.bandwidth().iter().all(|&width| width <= reach) {
        return Ok(());
    }
    let (i, j, _) = a
        .entries()
        .find(|&(i, j, _)| i.abs_diff(j) > reach)
        .unwrap_or_default();
    let (row, column) = (i + 1, j + 1);
    Err(Status::NotApplicable.because(format!(
        "A is not {shape}: it has an entry in row {row}, column {column}. Use band-lu or lu."
    )))
}
