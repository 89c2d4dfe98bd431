//! Where the residual of an unfinished x lives: in a few rows, or spread over many.

use super::stopping::Criterion;
use crate::linalg::Norm;
use crate::structure::row_sizes::row_sizes;
use crate::system::System;
use crate::text::{count, counted, significant};

/// The share of ‖r‖² that counts as the bulk of it.
const BULK: f64 = 0.9;
/// The residual is concentrated if one row in this many holds the bulk. Random noise needs four in ten.
const CONCENTRATED_ONE_IN: usize = 10;
const MOST_LISTED: usize = 10;
const MOST_NAMED: usize = 5;

#[derive(Debug, Clone, Copy)]
pub struct WorstRow {
    /// Its place in the matrix that was solved.
    pub index: usize,
    /// The number by which the user knows it, counted from 1.
    pub number: usize,
    /// Its share of ‖r‖².
    pub share: f64,
}

#[derive(Debug, Clone)]
pub struct WorstRows {
    /// The first few of the rows that hold the bulk, the worst first.
    pub rows: Vec<WorstRow>,
    /// The fewest rows that hold the bulk.
    pub bulk_rows: usize,
    all_rows: usize,
    is_scaled: bool,
}

impl WorstRows {
    /// Takes x in the user's order and units. Under the scaled criterion, the rows are scaled as they are there.
    /// Returns `None` if the residual is zero or not finite.
    pub fn of(system: &System, x: &[f64], criterion: Criterion) -> Option<Self> {
        if x.is_empty() {
            return None;
        }
        let is_scaled = criterion == Criterion::Scaled;
        let shares = shares_of_residual(system, x, is_scaled)?;
        let mut order: Vec<usize> = (0..shares.len()).collect();
        order.sort_by(|&i, &j| shares[j].total_cmp(&shares[i]));
        let mut held = 0.0;
        let last = order.iter().position(|&i| {
            held += shares[i];
            held >= BULK
        })?;
        let substitution = system.substitution.as_ref();
        let listed = order[..=last].iter().take(MOST_LISTED);
        let rows = listed.map(|&index| WorstRow {
            index,
            number: 1 + substitution.map_or(index, |substitution| substitution.place(index)),
            share: shares[index],
        });
        Some(Self {
            rows: rows.collect(),
            bulk_rows: last + 1,
            all_rows: shares.len(),
            is_scaled,
        })
    }

    pub fn is_concentrated(&self) -> bool {
        self.bulk_rows <= (self.all_rows / CONCENTRATED_ONE_IN).max(1)
    }

    /// The numbers of the worst `most` rows, such as `7, 8, 40`.
    pub fn numbers(&self, most: usize) -> String {
        let named = self.rows.iter().take(most);
        let numbers: Vec<String> = named.map(|row| row.number.to_string()).collect();
        numbers.join(", ")
    }

    pub fn sentence(&self) -> String {
        let percent = |share: f64| significant(100.0 * share, 3);
        let whole = if self.is_scaled {
            "‖Sr‖²"
        } else {
            "‖r‖²"
        };
        let worst = self.rows[0];
        let worst_share = percent(worst.share);
        let bulk = format!(
            "{} of the {} to hold {}% of {whole}",
            count(self.bulk_rows),
            counted(self.all_rows, "row"),
            percent(BULK)
        );
        if self.bulk_rows == 1 {
            format!("Row {} holds {worst_share}% of {whole}.", worst.number)
        } else if self.is_concentrated() {
            let numbers = self.numbers(MOST_NAMED);
            format!(
                "The residual is concentrated: it takes only {bulk}. The worst are rows {numbers}."
            )
        } else {
            format!(
                "The residual is spread out: it takes {bulk}. The worst, row {}, holds {worst_share}%.",
                worst.number
            )
        }
    }
}

/// Returns rᵢ²/‖r‖² for each row.
fn shares_of_residual(system: &System, x: &[f64], is_scaled: bool) -> Option<Vec<f64>> {
    let mut r = vec![0.0; system.n()];
    system.a.residual(&system.b, &system.substitute(x), &mut r);
    if is_scaled {
        for (value, size) in r.iter_mut().zip(row_sizes(&system.a).iter()) {
            *value /= size;
        }
    }
    let norm = Norm::Two.of(&r);
    if norm == 0.0 || !norm.is_finite() {
        return None;
    }
    Some(r.iter().map(|value| (value / norm).powi(2)).collect())
}
