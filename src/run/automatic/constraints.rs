//! Taking out the rows that only hold an unknown at a given value.
//!
//! Such a row is an identity row, or a penalty row with a huge diagonal entry. Either spoils an iteration: the first
//! makes a symmetric matrix nonsymmetric, and the second fills every norm.

use std::sync::Arc;

use crate::linalg::{Matrix, Norm, RowBuilder};
use crate::system::System;

/// A diagonal entry this many times the rest of its row fixes its unknown to about ten digits.
const PENALTY_RATIO: f64 = 1e10;

/// Returns an equivalent system in which the fixed unknowns are coupled to nothing, and how many they are. Returns
/// `None` if no other row depends on a fixed unknown.
pub fn decoupled(system: &System) -> Option<(System, usize)> {
    let a = &system.a;
    let is_fixed: Vec<bool> = (0..a.n()).map(|i| fixes_its_unknown(a, i)).collect();
    let fixed_count = is_fixed.iter().filter(|&&is_fixed| is_fixed).count();
    if fixed_count == 0 || !a.entries().any(|(i, j, _)| is_fixed[j] && !is_fixed[i]) {
        return None;
    }
    let diagonal = a.diagonal();
    let value = |i: usize| system.b[i] / diagonal[i];
    // The new rows take after the others in size and sign, so that they disturb neither norms nor definiteness.
    let typical = typical_diagonal(&diagonal, &is_fixed);

    let mut rows = RowBuilder::new(a.n(), a.nnz());
    let mut b = system.b.to_vec();
    let mut x0 = system.x0.to_vec();
    for i in 0..a.n() {
        if is_fixed[i] {
            rows.push_sorted_row([(i, typical)]);
            b[i] = typical * value(i);
            x0[i] = value(i);
            continue;
        }
        rows.push_sorted_row(a.row(i).filter(|&(j, _)| !is_fixed[j]));
        for (j, entry) in a.row(i).filter(|&(j, _)| is_fixed[j]) {
            b[i] -= entry * value(j);
        }
    }
    let decoupled = System {
        a: Arc::new(rows.finish()),
        b: Arc::new(b),
        x0: Arc::new(x0),
        ..system.clone()
    };
    Some((decoupled.checked().ok()?, fixed_count))
}

fn fixes_its_unknown(a: &Matrix, i: usize) -> bool {
    let mut diagonal = 0.0;
    let mut others = 0.0;
    for (j, value) in a.row(i) {
        if j == i {
            diagonal = value.abs();
        } else {
            others += value.abs();
        }
    }
    diagonal > PENALTY_RATIO * others
}

/// The mean of the free unknowns' diagonal entries, or 1 if they cancel.
fn typical_diagonal(diagonal: &[f64], is_fixed: &[bool]) -> f64 {
    let free: Vec<f64> = diagonal
        .iter()
        .zip(is_fixed)
        .filter(|&(_, &is_fixed)| !is_fixed)
        .map(|(&d, _)| d)
        .collect();
    let mean = (Norm::One.of(&free) / free.len() as f64).copysign(free.iter().sum());
    if mean.is_normal() { mean } else { 1.0 }
}
