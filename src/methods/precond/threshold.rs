//! Saad's ILUT (1994): elimination that drops small entries, and then the smallest of any that are too many.

use std::sync::Arc;

use super::ldu::{Ldu, invert_pivot};
use super::work_row::WorkRow;
use crate::linalg::triangle::TriangleBuilder;
use crate::linalg::{Cancel, Matrix, Norm};
use crate::status::Halt;

/// The entries that ILUT may keep in each triangle of a row, beyond as many as that row of A has. This bounds the
/// size of the factors, however small the drop tolerance is.
pub const EXTRA_ENTRIES: usize = 20;

/// Which entries one row keeps.
struct RowLimits {
    /// An entry is kept only if its magnitude is above this.
    cutoff: f64,
    /// The most entries to keep on each side of the diagonal.
    max_entries: usize,
}

impl RowLimits {
    fn new(a: &Matrix, row: usize, tolerance: f64) -> Self {
        let (_, values) = a.row_slices(row);
        Self {
            cutoff: tolerance * Norm::Two.of(values),
            max_entries: values.len() + EXTRA_ENTRIES,
        }
    }

    fn is_significant(&self, value: f64) -> bool {
        value.abs() > self.cutoff
    }

    /// Drops the entries of least magnitude from one side of the diagonal, if it has too many, and sorts the rest
    /// by column.
    fn keep_largest(&self, entries: &mut Vec<(usize, f64)>) {
        if entries.len() > self.max_entries {
            entries.select_nth_unstable_by(self.max_entries, |(_, a), (_, b)| {
                b.abs().total_cmp(&a.abs())
            });
            entries.truncate(self.max_entries);
        }
        entries.sort_unstable_by_key(|&(column, _)| column);
    }
}

/// Eliminates one row at a time, without pivoting. An entry is small if it is no larger than `tolerance` times the
/// 2-norm of its row of A.
pub fn factorise(a: &Matrix, tolerance: f64, cancel: &Cancel) -> Result<Ldu, Halt> {
    let n = a.n();
    // Dropping by size treats the two triangles differently, and CG needs M to be symmetric when A is. So L is then Uᵀ.
    let mut lower = (!a.basics().symmetric).then(|| TriangleBuilder::new(n, a.nnz() / 2));
    let mut upper = TriangleBuilder::new(n, a.nnz() / 2);
    let mut inverse_pivots: Vec<f64> = Vec::with_capacity(n);
    let mut row = WorkRow::new(n);
    let mut entries = Vec::new();
    for i in 0..n {
        cancel.check()?;
        let limits = RowLimits::new(a, i, tolerance);
        row.load(i, a.row(i));

        // Subtracting aᵢₖ times row k of I + U eliminates the entry in column k.
        entries.clear();
        while let Some((k, a_ik)) = row.pop_leftmost() {
            if limits.is_significant(a_ik) {
                entries.push((k, a_ik));
                upper
                    .upper_row(k)
                    .for_each(|(j, u_kj)| row.add(j, -a_ik * u_kj));
            }
        }
        let pivot = row.diagonal();
        inverse_pivots.push(invert_pivot(i, pivot)?);
        if let Some(lower) = &mut lower {
            limits.keep_largest(&mut entries);
            lower.push_row(
                entries
                    .iter()
                    .map(|&(k, a_ik)| (k, a_ik * inverse_pivots[k])),
            );
        }

        entries.clear();
        entries.extend(
            row.right_entries()
                .filter(|&(_, a_ij)| limits.is_significant(a_ij)),
        );
        limits.keep_largest(&mut entries);
        upper.push_row(entries.iter().map(|&(j, a_ij)| (j, a_ij / pivot)));
    }

    let upper = upper.finish();
    Ok(match lower {
        Some(lower) => Ldu {
            lower: Arc::new(lower.finish()),
            inverse_pivots,
            upper: Some(Arc::new(upper)),
        },
        None => Ldu {
            lower: Arc::new(upper.transposed()),
            inverse_pivots,
            upper: None,
        },
    })
}
