//! What relaxation, and another order of the rows or the unknowns, would achieve on a matrix.

use super::facts::Facts;
use crate::linalg::{Cancel, Cancelled, Grid, Matrix, Norm};
use crate::structure::jacobi_radius::JacobiRadius;

/// The search for a better row order is skipped above this size.
const MAX_MATCHED_UNKNOWNS: usize = 100_000;
/// Reordering is advised if the band is more than this many times as wide without it.
const WORTHWHILE_NARROWING: f64 = 1.5;
/// A band this narrow is not worth reordering.
const NARROW_BAND: usize = 8;
/// A diagonal entry within this fraction of the rest of its row counts as equal to it.
const ROUNDING_MARGIN: f64 = 1e-15;

/// The effect of swapping rows to put the largest entries on the diagonal.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RowSwap {
    /// No better order exists, or none was looked for.
    #[default]
    NoChange,
    /// The diagonal grows, but Scarborough's test still fails.
    StrengthensDiagonal,
    PassesScarborough,
}

#[derive(Debug, Clone, Default)]
pub struct Prospects {
    pub row_swap: RowSwap,
    /// The bandwidth after reverse Cuthill-McKee, if that was worth trying.
    pub rcm_bandwidth: Option<usize>,
    pub jacobi: Option<JacobiRadius>,
    /// Whether the powers of Jacobi's G far exceed those of its spectral radius.
    pub is_far_from_normal: bool,
}

impl Prospects {
    pub fn of(a: &Matrix, facts: &Facts, cancel: &Cancel) -> Result<Self, Cancelled> {
        let jacobi = JacobiRadius::of(a, cancel)?;
        Ok(Self {
            row_swap: try_row_swap(a, facts, cancel)?,
            rcm_bandwidth: try_rcm(a, facts),
            jacobi,
            is_far_from_normal: jacobi.is_some_and(|jacobi| jacobi.is_far_from_normal(a)),
        })
    }

    /// Returns the bandwidth after reordering, or `None` if that gains little.
    pub fn narrower_band(&self, facts: &Facts) -> Option<usize> {
        let before = widest(facts.basics.bandwidth) as f64;
        self.rcm_bandwidth
            .filter(|&after| before > WORTHWHILE_NARROWING * after as f64)
    }
}

/// Returns the larger of the lower and upper bandwidths.
pub fn widest([lower, upper]: [usize; 2]) -> usize {
    lower.max(upper)
}

fn try_row_swap(a: &Matrix, facts: &Facts, cancel: &Cancel) -> Result<RowSwap, Cancelled> {
    if facts.dominance.passes() || a.n() > MAX_MATCHED_UNKNOWNS {
        return Ok(RowSwap::NoChange);
    }
    Ok(match a.max_product_matching(cancel)? {
        None => RowSwap::NoChange,
        Some(order) if order.is_sorted() => RowSwap::NoChange,
        Some(order) if passes_scarborough(a, &order) => RowSwap::PassesScarborough,
        Some(_) => RowSwap::StrengthensDiagonal,
    })
}

/// Whether A would pass Scarborough's test with its rows in `order`.
fn passes_scarborough(a: &Matrix, order: &[usize]) -> bool {
    let mut all_are_dominant = true;
    let mut one_is_strict = false;
    for (new_row, &old_row) in order.iter().enumerate() {
        let (_, values) = a.row_slices(old_row);
        // This is 1 when the diagonal entry makes up exactly half of its row.
        let weight = 2.0 * a.get(old_row, new_row).abs() / Norm::One.of(values);
        all_are_dominant &= weight >= 1.0 - ROUNDING_MARGIN;
        one_is_strict |= weight > 1.0 + ROUNDING_MARGIN;
    }
    all_are_dominant && one_is_strict
}

fn try_rcm(a: &Matrix, facts: &Facts) -> Option<usize> {
    // Renumbering a grid would cost it the methods that need one.
    if widest(facts.basics.bandwidth) <= NARROW_BAND || Grid::recognise(a).is_some() {
        return None;
    }
    crate::linalg::memory::ensure_copies(a).ok()?;
    Some(widest(a.reordered(&a.rcm_order()).bandwidth()))
}
