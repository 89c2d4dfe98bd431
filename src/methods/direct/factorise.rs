//! What the direct methods share: reusing factors, refusing a singular matrix, and the one step.

use std::sync::Arc;

use crate::linalg::condition::{Factors, SINGULAR_CONDITION, is_clearly_regular, scaled_condition};
use crate::linalg::factors::Factorised;
use crate::linalg::{Cancel, Matrix};
use crate::methods::{Built, Halt, Method, Notes, Setup, Status};
use crate::text::{count, significant};

/// Operation counts up to this are written out in full.
const LONGEST_WRITTEN_COUNT: f64 = 1e6;

/// Ends a refusal for size. No one method is named, since none has been tried.
pub(super) const AUTO_FITS: &str = "auto chooses a method that suits the size.";

struct Direct {
    factorised: Arc<Factorised>,
}

impl Method for Direct {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        x.copy_from_slice(b);
        self.factorised.factors.solve(x);
        Ok(())
    }
}

/// Builds a direct method. It factorises A, or takes the factors that A already has, and refuses a singular matrix.
pub fn direct_method(
    setup: &mut Setup,
    factorise: impl FnOnce(&Setup) -> Result<Factorised, Halt>,
) -> Built {
    let mut reused = true;
    let factorised = setup
        .a
        .cache
        .factors
        .try_get_or(setup.settings.to_string(), || {
            reused = false;
            refuse_empty_line(setup.a)?;
            let factorised = factorise(setup)?;
            if !factorised.known_regular {
                refuse_singular(setup.a, factorised.factors.as_ref(), setup.cancel)?;
            }
            Ok::<_, Halt>(Arc::new(factorised))
        })?;
    note_costs(&factorised, reused, setup.notes);
    Ok(solving_by(factorised))
}

/// Returns the method whose one step solves with these factors.
pub fn solving_by(factorised: Arc<Factorised>) -> Box<dyn Method> {
    Box::new(Direct { factorised })
}

fn note_costs(factorised: &Factorised, reused: bool, notes: &mut Notes) {
    let operations = if factorised.operations < LONGEST_WRITTEN_COUNT {
        count(factorised.operations as u64)
    } else {
        significant(factorised.operations, 3)
    };
    let entries = count(factorised.entries);
    let reuse = if reused {
        " The factors were reused."
    } else {
        ""
    };
    let bound = if factorised.is_bound { "at most " } else { "" };
    notes.remarks.push(format!(
        "Factor entries: {bound}{entries}; operations: {bound}{operations}.{reuse}"
    ));
    notes.remarks.extend(factorised.remark.map(String::from));
    if let Some(inertia) = factorised.inertia {
        notes.remarks.push(format!(
            "Eigenvalues of A, by the signs in D: {} positive, {} negative.",
            count(inertia.positive),
            count(inertia.negative)
        ));
    }
    notes.costs_are_bounds = factorised.is_bound;
    notes.factor_entries = Some(factorised.entries);
    notes.operations = Some(factorised.operations);
}

pub(super) fn refuse_empty_line(a: &Matrix) -> Result<(), Halt> {
    match a.empty_line() {
        Some(line) => Err(singular(&format!("{line} is all zeros"))),
        None => Ok(()),
    }
}

/// Fails if the factors show that A is singular to working precision, or are themselves spoilt.
pub fn refuse_singular(a: &Matrix, factors: &dyn Factors, cancel: &Cancel) -> Result<(), Halt> {
    if is_clearly_regular(a, factors, cancel)? {
        return Ok(());
    }
    let found = scaled_condition(a, factors, cancel)?;
    if found.condition < SINGULAR_CONDITION {
        Ok(())
    } else if found.confirmed && found.condition.is_infinite() {
        Err(singular(
            "solving with its factors divides by zero or overflows",
        ))
    } else if found.confirmed {
        Err(singular(&format!(
            "its condition number after scaling is about {}",
            significant(found.condition, 1)
        )))
    } else {
        Err(Status::Inaccurate.because(
            "Entries grew too large during elimination (pivot growth), which spoilt the factors.",
        ))
    }
}

pub(super) fn singular(evidence: &str) -> Halt {
    Status::Singular.because(format!("A is singular to working precision: {evidence}."))
}

/// Every candidate for this column's pivot is zero.
pub(super) fn no_pivot(column: usize) -> Halt {
    singular(&format!("column {} has no pivot left", column + 1))
}

/// Every order of the rows leaves a zero on the diagonal.
pub(super) fn pattern_has_no_pivot() -> Halt {
    singular("its pattern leaves a column without a pivot")
}

/// A zero pivot that a row swap would have avoided.
pub(super) fn zero_pivot(row: usize, remedy: &str) -> Halt {
    Status::Breakdown.because(format!(
        "The pivot in row {} is zero. Use {remedy}, which swaps rows.",
        row + 1
    ))
}

/// Refuses a matrix with entries more than `reach` diagonals from the main one. `shape` names such a band.
pub(super) fn require_band(a: &Matrix, reach: usize, shape: &str) -> Result<(), Halt> {
    if a.bandwidth().iter().all(|&width| width <= reach) {
        return Ok(());
    }
    let (i, j, _) = a
        .entries()
        .find(|&(i, j, _)| i.abs_diff(j) > reach)
        .unwrap_or_default();
    Err(Status::NotApplicable.because(format!(
        "A is not {shape}: it has an entry in row {}, column {}.",
        i + 1,
        j + 1
    )))
}
