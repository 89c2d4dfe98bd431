//! Incomplete factorisations M = (I + L)D(I + U): elimination that throws fill away.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Preconditioner, Prepared};
use crate::linalg::{Matrix, Norm, RowBuilder};
use crate::methods::{Halt, Setup, Status, ensure_memory};

/// The entries that ILUT may keep in each triangle of a row, beyond as many as that row of A has.
const EXTRA_ENTRIES: usize = 20;

struct Incomplete {
    lower: Matrix,
    pivots: Vec<f64>,
    upper: Matrix,
}

impl Preconditioner for Incomplete {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        for i in 0..r.len() {
            z[i] = r[i] - self.lower.row_product(i, z);
        }
        for i in (0..r.len()).rev() {
            z[i] = z[i] / self.pivots[i] - self.upper.row_product(i, z);
        }
    }

    fn transposed(&self) -> Prepared {
        Ok(Box::new(Self {
            lower: self.upper.transposed(),
            pivots: self.pivots.clone(),
            upper: self.lower.transposed(),
        }))
    }
}

#[derive(Clone, Copy)]
enum Keep {
    /// Only where A has an entry.
    Pattern,
    /// Entries above this fraction of their row's norm (Saad's ILUT).
    Above(f64),
}

/// On a symmetric matrix, elimination without fill is IC(0) in the form LDLᵀ. Its pivots must keep one sign.
pub fn ic0(setup: &mut Setup) -> Prepared {
    if !setup.a.structure().symmetric {
        return Err(Status::NotApplicable.because("It needs a symmetric matrix. Use precond=ilu0."));
    }
    factorise(setup, Keep::Pattern, Some(setup.a.get(0, 0).signum()))
}

pub fn ilu0(setup: &mut Setup) -> Prepared {
    factorise(setup, Keep::Pattern, None)
}

pub fn ilut(setup: &mut Setup) -> Prepared {
    ensure_memory(
        3.0 * (setup.a.nnz() + EXTRA_ENTRIES * setup.a.n()) as f64,
        "Use precond=ilu0.",
    )?;
    factorise(setup, Keep::Above(setup.settings.get(&super::DROP)), None)
}

fn factorise(setup: &mut Setup, keep: Keep, pivot_sign: Option<f64>) -> Prepared {
    let (a, n) = (setup.a, setup.a.n());
    let [mut lower, mut upper] = [(); 2].map(|()| RowBuilder::new(n, a.nnz() / 2));
    let (mut pivots, mut row) = (Vec::with_capacity(n), WorkRow::new(n));
    for i in 0..n {
        setup.cancel.check()?;
        let (least, most) = match keep {
            Keep::Pattern => (0.0, n),
            Keep::Above(drop) => (
                drop * Norm::Two.of(a.row_slices(i).1),
                a.row_slices(i).0.len() + EXTRA_ENTRIES,
            ),
        };
        row.begin(i);
        a.row(i).for_each(|(j, value)| row.add(j, value, true));
        while let Some((k, value)) = row.next_to_clear() {
            if value.abs() > least {
                row.cleared.push((k, value));
                upper.row(k).for_each(|(j, entry)| {
                    row.add(j, -value * entry, matches!(keep, Keep::Above(_)))
                });
            }
        }
        let pivot = row.values[i];
        if !pivot.is_normal() || pivot_sign.is_some_and(|sign| pivot * sign < 0.0) {
            return Err(bad_pivot(i, pivot));
        }
        pivots.push(pivot);
        lower.push_row(largest(&mut row.cleared, most).map(|(k, value)| (k, value / pivots[k])));
        let mut right: Vec<(usize, f64)> = row.right.iter().map(|&j| (j, row.values[j])).collect();
        right.retain(|entry| entry.1.abs() > least);
        upper.push_row(largest(&mut right, most).map(|(j, value)| (j, value / pivot)));
    }
    let upper = upper.finish();
    // Dropping by size treats the two triangles differently, and CG needs M as symmetric as A.
    let lower = if a.structure().symmetric {
        upper.transposed()
    } else {
        lower.finish()
    };
    setup.notes.factor_entries = Some(lower.nnz() + n + upper.nnz());
    Ok(Box::new(Incomplete {
        lower,
        pivots,
        upper,
    }))
}

fn bad_pivot(row: usize, pivot: f64) -> Halt {
    let fault = match pivot {
        _ if pivot.is_normal() => "has the wrong sign",
        _ if pivot.is_finite() => "is zero",
        _ => "overflowed",
    };
    Status::Breakdown.because(format!(
        "Its pivot in row {} {fault}. Try another preconditioner, or lu.",
        row + 1
    ))
}

fn largest(entries: &mut [(usize, f64)], most: usize) -> impl Iterator<Item = (usize, f64)> {
    if entries.len() > most {
        entries.select_nth_unstable_by(most, |a, b| b.1.abs().total_cmp(&a.1.abs()));
    }
    entries.iter().copied().take(most)
}

/// The row being eliminated, spread out in full.
struct WorkRow {
    i: usize,
    values: Vec<f64>,
    /// The row in which each column last held a value.
    held_in: Vec<usize>,
    /// Columns left of the diagonal that are still to clear, lowest first.
    left: BinaryHeap<Reverse<usize>>,
    cleared: Vec<(usize, f64)>,
    right: Vec<usize>,
}

impl WorkRow {
    fn new(n: usize) -> Self {
        let (left, cleared, right) = Default::default();
        Self {
            i: 0,
            values: vec![0.0; n],
            held_in: vec![usize::MAX; n],
            left,
            cleared,
            right,
        }
    }

    /// The diagonal always has a place, even where A has no entry.
    fn begin(&mut self, i: usize) {
        (self.i, self.values[i], self.held_in[i]) = (i, 0.0, i);
        self.cleared.clear();
        self.right.clear();
    }

    fn add(&mut self, j: usize, value: f64, may_fill: bool) {
        if self.held_in[j] == self.i {
            self.values[j] += value;
        } else if may_fill {
            (self.values[j], self.held_in[j]) = (value, self.i);
            if j < self.i {
                self.left.push(Reverse(j))
            } else {
                self.right.push(j)
            }
        }
    }

    fn next_to_clear(&mut self) -> Option<(usize, f64)> {
        self.left.pop().map(|Reverse(k)| (k, self.values[k]))
    }
}
