//! Rows that only hold their own unknown at a value, as boundary conditions do.
//!
//! An identity row has a diagonal entry and nothing else. A penalty row keeps its other entries, and drowns them with
//! a diagonal entry far larger than an ordinary row.

use std::sync::Arc;

use crate::linalg::cache::Cached;
use crate::linalg::{Matrix, Norm};

/// A diagonal entry this many times the rest of its row fixes the unknown to about ten digits.
const TIGHT: f64 = 1e10;
/// One from this many times fixes it loosely, and counts only if all such rows stand apart from the ordinary ones.
const LOOSE: f64 = 1e4;
/// Rows stand apart if they are this many times as large. Mixed units and barrier terms leave no such gap.
const GAP: f64 = 100.0;
/// Fixed rows blind the relative residual if they make ‖b‖ this many times as large.
const SWAMPED: f64 = 100.0;

#[derive(Debug, Default)]
pub struct FixedRows {
    /// In order, as are the other lists.
    pub identities: Vec<usize>,
    pub penalties: Vec<usize>,
    /// The rows of either sort whose other entries can be dropped with no loss that matters.
    pub tight: Vec<usize>,
    /// The median size of the other rows. It is known if there are penalties.
    pub ordinary_size: f64,
}

impl Cached for Arc<FixedRows> {}

impl FixedRows {
    pub fn of(a: &Matrix) -> Arc<Self> {
        a.cache.get_or(|| Arc::new(find(a)))
    }

    /// Returns the rows that are of neither sort.
    pub fn free_rows(&self, n: usize) -> Vec<usize> {
        rows_besides(n, self.identities.iter().chain(&self.penalties))
    }

    /// Whether the fixed rows are so large that they make up nearly all of ‖b‖, and the residual of the others does
    /// not show. Ordinary ones may hold all of b too, but then b is of the size of every row's terms.
    pub fn swamp(&self, a: &Matrix, b: &[f64]) -> bool {
        let free = self.free_rows(a.n());
        let fixed = || self.identities.iter().chain(&self.penalties);
        let size = |i: usize| Norm::Inf.of(a.row_slices(i).1);
        let largest_free = free.iter().map(|&i| size(i)).fold(0.0, f64::max);
        let free_b: Vec<f64> = free.iter().map(|&i| b[i]).collect();
        !free.is_empty()
            && fixed().any(|&i| b[i] != 0.0 && size(i) >= GAP * largest_free)
            && Norm::Two.of(b) > SWAMPED * Norm::Two.of(&free_b)
    }
}

fn find(a: &Matrix) -> FixedRows {
    let held: Vec<usize> = (0..a.n()).filter(|&i| holds(a, i, LOOSE)).collect();
    let is_alone = |i: usize| a.row_slices(i).0.len() == 1;
    if held.iter().all(|&i| is_alone(i)) {
        return FixedRows {
            identities: held.clone(),
            tight: held,
            ..FixedRows::default()
        };
    }
    let size = |i: usize| Norm::Inf.of(a.row_slices(i).1);
    let mut ordinary: Vec<f64> = rows_besides(a.n(), &held).into_iter().map(size).collect();
    // Where every row is ruled by its diagonal, none is a boundary condition.
    if ordinary.is_empty() {
        return FixedRows::default();
    }
    let largest = Norm::Inf.of(&ordinary);
    let middle = ordinary.len() / 2;
    let ordinary_size = *ordinary.select_nth_unstable_by(middle, f64::total_cmp).1;

    let (tight, mut loose): (Vec<usize>, Vec<usize>) =
        held.into_iter().partition(|&i| holds(a, i, TIGHT));
    if loose.iter().any(|&i| size(i) < GAP * largest) {
        loose.clear();
    }
    let is_huge = |&i: &usize| !is_alone(i) && size(i) >= GAP * ordinary_size;
    let (mut penalties, identities): (Vec<usize>, Vec<usize>) =
        tight.iter().copied().partition(is_huge);
    penalties.extend(loose);
    penalties.sort_unstable();
    FixedRows {
        identities,
        penalties,
        tight,
        ordinary_size,
    }
}

/// Whether the diagonal entry is `ratio` times the rest of row `i`, in a way that no change of units explains.
fn holds(a: &Matrix, i: usize, ratio: f64) -> bool {
    let diagonal = a.get(i, i).abs();
    // An ordinary row shows itself in its first entry or two.
    let add = |others: f64, (_, value): (usize, f64)| {
        Some(others + value.abs()).filter(|others| diagonal > ratio * others)
    };
    let is_ruled = diagonal > 0.0 && a.off_diagonal(i).try_fold(0.0, add).is_some();
    // An unknown in small units has a huge diagonal entry too, but its neighbours then feel it as much more.
    let is_felt =
        |(j, value): (usize, f64)| ratio * (value / diagonal * a.get(j, i)).abs() > pivot(a, j);
    is_ruled && !a.off_diagonal(i).any(is_felt)
}

/// Returns |aⱼⱼ|, or for a constraint the size of what elimination would put there.
fn pivot(a: &Matrix, j: usize) -> f64 {
    let diagonal = a.get(j, j).abs();
    if diagonal > 0.0 {
        return diagonal;
    }
    let updates = a
        .row(j)
        .map(|(k, value)| (value / a.get(k, k) * a.get(k, j)).abs());
    updates.filter(|update| update.is_finite()).sum()
}

fn rows_besides<'a>(n: usize, listed: impl IntoIterator<Item = &'a usize>) -> Vec<usize> {
    let mut is_listed = vec![false; n];
    for &i in listed {
        is_listed[i] = true;
    }
    (0..n).filter(|&i| !is_listed[i]).collect()
}
