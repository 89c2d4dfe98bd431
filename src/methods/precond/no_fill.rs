//! IC(0) and ILU(0): elimination that keeps to the pattern of A.
//!
//! The row in hand is spread out in a full-length array, so the inner loops never ask whether a
//! column belongs to the pattern.

use std::sync::Arc;

use super::ldu::{Ldu, bad_pivot, invert_pivot};
use crate::linalg::triangle::TriangleBuilder;
use crate::linalg::{Cancel, Matrix};
use crate::status::Halt;

/// A factorisation looks at the cancel flag once in this many rows.
const ROWS_PER_CHECK: usize = 64;
/// A pivot that has fallen to this fraction of its diagonal entry may be nothing but rounding error.
const LOST_PIVOT: f64 = 1e-12;

/// What a symmetric factorisation asks of its pivots, besides that it can divide by them.
#[derive(Clone, Copy)]
pub enum Pivots {
    Any,
    /// They have the sign of a₁₁.
    OneSign,
    /// They have that sign by more than rounding could account for.
    ClearlyOneSign,
}

impl Pivots {
    fn admit(self, pivot: f64, diagonal: f64, sign: f64) -> bool {
        match self {
            Self::Any => true,
            Self::OneSign => sign * pivot > 0.0,
            Self::ClearlyOneSign => sign * pivot > LOST_PIVOT * diagonal.abs(),
        }
    }
}

/// Factorises A + `shift`·diag(A) as (I + L)D(I + L)ᵀ. It reads only the lower triangle of A.
pub fn symmetric(a: &Matrix, shift: f64, pivots: Pivots, cancel: &Cancel) -> Result<Ldu, Halt> {
    let n = a.n();
    let sign = a.get(0, 0).signum();
    let mut lower = TriangleBuilder::new(n, a.nnz() / 2);
    let mut inverse_pivots: Vec<f64> = Vec::with_capacity(n);
    // Row i of LD as far as it is known, and zero elsewhere.
    let mut row = vec![0.0; n];
    for i in 0..n {
        if i % ROWS_PER_CHECK == 0 {
            cancel.check()?;
        }
        let left = a.row(i).take_while(|&(k, _)| k < i);
        let diagonal = (1.0 + shift) * a.get(i, i);
        let mut pivot = diagonal;
        for (k, a_ik) in left.clone() {
            let entry = a_ik - lower.lower_row_product(k, &row);
            row[k] = entry;
            pivot -= entry * (entry * inverse_pivots[k]);
        }
        lower.push_row(left.map(|(k, _)| (k, std::mem::take(&mut row[k]) * inverse_pivots[k])));
        inverse_pivots.push(invert_pivot(i, pivot)?);
        if !pivots.admit(pivot, diagonal, sign) {
            return Err(bad_pivot(i, "has the wrong sign"));
        }
    }
    Ok(Ldu {
        lower: Arc::new(lower.finish()),
        inverse_pivots,
        upper: None,
    })
}

/// Factorises A as (I + L)D(I + U).
pub fn general(a: &Matrix, cancel: &Cancel) -> Result<Ldu, Halt> {
    let n = a.n();
    let mut lower = TriangleBuilder::new(n, a.nnz() / 2);
    let mut upper = TriangleBuilder::new(n, a.nnz() / 2);
    let mut inverse_pivots: Vec<f64> = Vec::with_capacity(n);
    // Fill lands here too, but is overwritten before any row reads that column.
    let mut row = vec![0.0; n];
    for i in 0..n {
        if i % ROWS_PER_CHECK == 0 {
            cancel.check()?;
        }
        // The diagonal has a place even where A has no entry.
        row[i] = 0.0;
        for (j, a_ij) in a.row(i) {
            row[j] = a_ij;
        }
        let left = a.row(i).map(|(k, _)| k).take_while(|&k| k < i);
        // Subtracting aᵢₖ times row k of I + U eliminates the entry in column k.
        for k in left.clone() {
            let a_ik = row[k];
            upper
                .upper_row(k)
                .for_each(|(j, u_kj)| row[j] -= a_ik * u_kj);
        }
        let inverse_pivot = invert_pivot(i, row[i])?;
        inverse_pivots.push(inverse_pivot);
        lower.push_row(left.map(|k| (k, row[k] * inverse_pivots[k])));
        let right = a.row(i).map(|(j, _)| j).skip_while(|&j| j <= i);
        upper.push_row(right.map(|j| (j, row[j] * inverse_pivot)));
    }
    Ok(Ldu {
        lower: Arc::new(lower.finish()),
        inverse_pivots,
        upper: Some(Arc::new(upper.finish())),
    })
}
