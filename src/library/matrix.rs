//! The matrix of a system, as a program reads it.

use std::fmt;
use std::sync::Arc;

use nalgebra::DMatrix;
use sprs::{CsMat, CsMatViewI};

use crate::error::Result;
use crate::linalg::{self, memory};

/// A square sparse matrix that never changes. It stores no zeros, and indices count from 0. Clones share their data.
#[derive(Clone)]
pub struct Matrix(pub(super) Arc<linalg::Matrix>);

impl Matrix {
    /// The number of rows, and of columns.
    pub fn n(&self) -> usize {
        self.0.n()
    }

    /// The number of nonzero entries.
    pub fn nnz(&self) -> usize {
        self.0.nnz()
    }

    /// The column and the value of each nonzero entry in row `i`, from left to right.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, i: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone + '_ {
        self.0.row(i)
    }

    /// A copy of the main diagonal.
    pub fn diagonal(&self) -> Vec<f64> {
        self.0.diagonal()
    }

    /// Writes Ax into `y`, as fast as the built-in methods do.
    ///
    /// # Panics
    /// If a length is not n.
    #[track_caller]
    pub fn apply(&self, x: &[f64], y: &mut [f64]) {
        self.check_lengths(&[x, y]);
        self.0.apply(x, y);
    }

    /// Writes b − Ax into `r`.
    ///
    /// # Panics
    /// If a length is not n.
    #[track_caller]
    pub fn residual(&self, b: &[f64], x: &[f64], r: &mut [f64]) {
        self.check_lengths(&[b, x, r]);
        self.0.residual(b, x, r);
    }

    /// The kernels read x without checking each index, so no other length may reach them.
    #[track_caller]
    fn check_lengths(&self, vectors: &[&[f64]]) {
        let n = self.n();
        for vector in vectors {
            let length = vector.len();
            assert!(
                length == n,
                "a vector has length {length}, but the matrix has {n} rows"
            );
        }
    }

    /// A view in compressed rows, which copies nothing.
    pub fn as_sprs(&self) -> CsMatViewI<'_, f64, u32> {
        self.0.view()
    }

    /// A copy in compressed rows, with the usual index type of sprs.
    pub fn to_sprs(&self) -> CsMat<f64> {
        self.as_sprs().to_other_types()
    }

    /// A dense copy.
    ///
    /// # Errors
    /// If n² numbers would not fit in free memory.
    pub fn to_nalgebra(&self) -> Result<DMatrix<f64>> {
        memory::ensure(size_of::<f64>() as f64 * (self.n() as f64).powi(2))?;
        Ok(self.0.to_dense())
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Matrix")
            .field("n", &self.n())
            .field("nnz", &self.nnz())
            .finish_non_exhaustive()
    }
}
