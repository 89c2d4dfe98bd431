//! Summing up many rows in a number or a phrase.

use crate::text::{count, rounded, significant};

/// How many rows a diagnosis names.
pub const EXAMPLES: usize = 3;
/// A smaller system is not taken for a discretised equation.
pub const SMALLEST_MESH: usize = 16;

/// Returns the value that `share` of `values` lie below. There must be at least one.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let place = (share * (values.len() - 1) as f64).round() as usize;
    *values
        .to_vec()
        .select_nth_unstable_by(place, f64::total_cmp)
        .1
}

/// Returns the places of the largest `scores`, the largest first.
pub fn highest(scores: &[f64]) -> Vec<usize> {
    let mut best: Vec<usize> = Vec::new();
    for (place, &score) in scores.iter().enumerate() {
        let rank = best.partition_point(|&known| scores[known] >= score);
        best.insert(rank, place);
        best.truncate(EXAMPLES);
    }
    best
}

/// Writes "1 row has" or "2 rows have".
pub fn rows_have(rows: usize) -> String {
    match rows {
        1 => "1 row has".to_owned(),
        _ => format!("{} rows have", count(rows)),
    }
}

/// Writes a ratio to two digits, or to the whole number if that is as short.
pub fn factor(ratio: f64) -> String {
    if (10.0..1e5).contains(&ratio) {
        count(rounded(ratio, 2).round() as u64)
    } else {
        significant(ratio, 2)
    }
}
