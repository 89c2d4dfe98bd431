//! What the direct methods share: reusing factors, refusing a singular matrix, and the one step.

use std::sync::Arc;

use crate::factor::factors::Factorised;
use crate::factor::refusals::{refuse_empty_line, refuse_singular};
use crate::linalg::Matrix;
use crate::linalg::cache::{Cached, Table};
use crate::methods::{Built, Method, Notes, Setup};
use crate::status::{Halt, Status};
use crate::text::{count, significant};

/// Operation counts up to this are written out in full.
const LONGEST_WRITTEN_COUNT: f64 = 1e6;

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

/// Keyed by the method that made them, written as a user would.
impl Cached for Table<String, Arc<Factorised>> {}

/// Frees the factors that `a` keeps for any method but those named.
pub fn keep_only_factors(a: &Matrix, methods: &[String]) {
    let factors = a.cache.table::<String, Arc<Factorised>>();
    factors.retain(|method| methods.contains(method));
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
        .table()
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
    notes.inertia = factorised.inertia;
    notes.costs_are_bounds = factorised.is_bound;
    notes.factor_entries = Some(factorised.entries);
    notes.operations = Some(factorised.operations);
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
