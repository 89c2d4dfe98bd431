//! Making a system from the matrices of other crates, and reading its parts.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use nalgebra::{Dim, RawStorage};
use sprs::{CsMatBase, SpIndex};

use super::Matrix;
use crate::error::{Result, bail};
use crate::linalg::real_form::RealForm;
use crate::linalg::{self, Grid, RowBuilder, memory};
use crate::system::System;
use crate::text::count;

impl System {
    /// Copies A from a sprs matrix or view, in compressed rows or columns and with any index type.
    ///
    /// # Errors
    /// If A is empty, not square or too large, the length of b is not n, or a value is not finite.
    pub fn from_sprs<Index, Offset, Offsets, Indices, Values>(
        a: &CsMatBase<f64, Index, Offsets, Indices, Values, Offset>,
        b: Vec<f64>,
    ) -> Result<Self>
    where
        Index: SpIndex,
        Offset: SpIndex,
        Offsets: Deref<Target = [Offset]>,
        Indices: Deref<Target = [Index]>,
        Values: Deref<Target = [f64]>,
    {
        let mut lines = builder(a.rows(), a.cols(), a.nnz())?;
        for line in a.outer_iterator() {
            lines.push_row(line.iter().map(|(index, &value)| (index, value)));
        }
        let lines = lines.finish();
        assemble(
            if a.is_csr() {
                lines
            } else {
                lines.transposed()
            },
            b,
        )
    }

    /// Copies A and b from nalgebra's matrices or views, of fixed or dynamic size. Zeros are not stored.
    ///
    /// # Errors
    /// As for [`Self::from_sprs`].
    pub fn from_nalgebra<Rows: Dim, Columns: Dim, Length: Dim>(
        a: &nalgebra::Matrix<f64, Rows, Columns, impl RawStorage<f64, Rows, Columns>>,
        b: &nalgebra::Vector<f64, Length, impl RawStorage<f64, Length>>,
    ) -> Result<Self> {
        let entries = a.iter().filter(|&&value| value != 0.0).count();
        // nalgebra stores by columns, so those are quicker to read.
        let mut columns = builder(a.nrows(), a.ncols(), entries)?;
        for column in a.column_iter() {
            columns.push_sorted_row(column.iter().copied().enumerate());
        }
        assemble(columns.finish().transposed(), b.iter().copied().collect())
    }

    /// Says that the unknowns lie on a grid of `[nx, ny, nz]` points, numbered with x fastest. A flat grid has nz = 1.
    /// Line relaxation and geometric multigrid need one, unless A is a plain five- or seven-point operator.
    ///
    /// # Errors
    /// If the grid does not have n points, or the system is complex.
    pub fn with_grid(self, sides: [usize; 3]) -> Result<Self> {
        if sides.contains(&0) {
            bail!(
                Shape,
                "a grid has at least one point along each axis, but this one is {sides:?}"
            );
        }
        self.on_grid(Grid(sides))
    }

    /// The grid that was given, or else the one that the pattern of A reveals.
    pub fn grid(&self) -> Option<[usize; 3]> {
        self.any_grid().map(|Grid(sides)| sides)
    }

    /// The matrix, which is shared and not copied.
    ///
    /// A [complex](Self::is_complex) system gives its real form, in which p + qi is the block `[p −q; q p]`. That is
    /// a copy if the complex matrix is symmetric.
    pub fn a(&self) -> Matrix {
        match self.real_form.filter(RealForm::negates_rows) {
            Some(form) => Matrix(Arc::new(form.oriented(&self.a))),
            None => Matrix(self.a.clone()),
        }
    }

    /// The right-hand side. It too is borrowed, except from a complex symmetric system.
    pub fn b(&self) -> Cow<'_, [f64]> {
        let mut b = Cow::Borrowed(self.b.as_slice());
        if let Some(form) = self.real_form.filter(RealForm::negates_rows) {
            form.orient(b.to_mut());
        }
        b
    }

    /// The starting vector.
    pub fn x0(&self) -> &[f64] {
        &self.x0
    }
}

/// Returns a builder for a matrix of this size, if a system can have one.
fn builder(rows: usize, columns: usize, entries: usize) -> Result<RowBuilder> {
    if rows != columns {
        bail!(
            Shape,
            "the matrix is {}×{}, but it must be square",
            count(rows),
            count(columns)
        );
    }
    if rows == 0 {
        bail!(Shape, "the matrix is empty");
    }
    memory::ensure_system(rows as f64, entries as f64)?;
    Ok(RowBuilder::new(rows, entries).expecting_rows(rows))
}

fn assemble(a: linalg::Matrix, b: Vec<f64>) -> Result<System> {
    System::new("matrix", a).with_rhs(b)?.checked()
}
