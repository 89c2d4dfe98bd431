//! The sizes of the equations.

use std::sync::Arc;

use crate::linalg::Matrix;
use crate::linalg::cache::Cached;

/// Rows this many times larger than another drown it in a norm.
pub const UNEVEN: f64 = 1e3;

#[derive(Clone)]
struct RowSizes(Arc<Vec<f64>>);
impl Cached for RowSizes {}

#[derive(Clone)]
struct RowSpread(f64);
impl Cached for RowSpread {}

/// The largest entry of each row, and 1 for an empty one.
pub fn row_sizes(a: &Matrix) -> Arc<Vec<f64>> {
    let find = || RowSizes(Arc::new((0..a.n()).map(|i| row_size(a, i)).collect()));
    a.cache.get_or(find).0
}

fn row_size(a: &Matrix, i: usize) -> f64 {
    let largest = a
        .row_slices(i)
        .1
        .iter()
        .fold(0.0, |largest: f64, value| largest.max(value.abs()));
    if largest > 0.0 { largest } else { 1.0 }
}

/// The largest row's size over the smallest's.
pub fn row_spread(a: &Matrix) -> f64 {
    let find = || {
        let mut smallest = f64::MAX;
        let mut largest = 0.0f64;
        for size in (0..a.n()).map(|i| row_size(a, i)) {
            smallest = smallest.min(size);
            largest = largest.max(size);
        }
        RowSpread(largest / smallest)
    };
    a.cache.get_or(find).0
}

pub fn has_uneven_rows(a: &Matrix) -> bool {
    row_spread(a) >= UNEVEN
}
