//! The operations that direct methods count, each on the fullest matrix that it takes.

use std::time::Duration;

use crate::error::Result;
use crate::linalg::Cancel;
use crate::methods::{Family, MethodSpec};
use crate::run::Stopping;
use crate::system::System;

use super::scale::{Metric, ScalePoint, Series};

/// The sizes that Cramer's rule solves at once, and then enough for elimination to cost as much.
const SIZES: [usize; 14] = [2, 3, 4, 5, 6, 7, 8, 14, 20, 30, 45, 70, 100, 160];
/// The diagonals on each side of the main one in a full, a pentadiagonal and a tridiagonal matrix.
const HALF_BANDS: [usize; 3] = [usize::MAX, 2, 1];
/// A size at which those three differ, and which every method takes.
const TRIAL_SIZE: usize = 5;
/// How near a measured law must be to a simple one, to be given its name.
const NEARNESS: f64 = 0.05;

/// Returns a series for each method. That of an iterative method is empty, since it keeps no count.
pub fn on_fullest_matrices(methods: &[MethodSpec], cancel: &Cancel) -> Result<Vec<Series>> {
    let mut results = Vec::new();
    for spec in methods {
        let points = if spec.family() == Family::Direct {
            points_of(spec, cancel)?
        } else {
            Vec::new()
        };
        results.push(Series {
            spec: spec.clone(),
            points,
        });
    }
    Ok(results)
}

fn points_of(spec: &MethodSpec, cancel: &Cancel) -> Result<Vec<ScalePoint>> {
    let measure = |n: usize, half_band: usize| -> Result<ScalePoint> {
        let system = banded(n, half_band)?;
        Ok(ScalePoint::measure(
            &system,
            n,
            spec,
            Stopping::default(),
            Duration::MAX,
            cancel,
        ))
    };
    for half_band in HALF_BANDS {
        if measure(TRIAL_SIZE, half_band)?.status.is_success() {
            let sizes = SIZES.into_iter().take_while(|_| !cancel.is_cancelled());
            return sizes.map(|n| measure(n, half_band)).collect();
        }
    }
    Ok(Vec::new())
}

/// Returns a symmetric, dominant system with no zero in its band, so that no work is skipped.
fn banded(n: usize, half_band: usize) -> Result<System> {
    let mut entries = Vec::new();
    for i in 0..n {
        for j in (0..n).filter(|&j| i.abs_diff(j) <= half_band) {
            entries.push((i, j, if i == j { 2.0 * n as f64 } else { -1.0 }));
        }
    }
    System::from_entries(entries, vec![1.0; n])
}

/// Returns how the count grows between the two largest sizes, such as `n³`, `n^1.52` or `(n+1)!`.
pub fn growth(series: &Series) -> Option<String> {
    let curve = series.against_n(Metric::Operations);
    let &[(smaller, fewer), (n, operations)] = curve.last_chunk()?;
    let ratio = operations / fewer;
    let power = ratio.ln() / (n / smaller).ln();
    let simple = [(1.0, "n"), (2.0, "n²"), (3.0, "n³")];
    if let Some((_, name)) = simple
        .iter()
        .find(|(whole, _)| (power - whole).abs() < NEARNESS)
    {
        return Some((*name).to_owned());
    }
    if n - smaller == 1.0 && (ratio / (n + 1.0) - 1.0).abs() < NEARNESS {
        return Some("(n+1)!".to_owned());
    }
    power.is_finite().then(|| format!("n^{power:.2}"))
}

#[cfg(test)]
mod tests;
