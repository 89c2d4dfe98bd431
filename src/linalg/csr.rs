//! Compressed sparse row storage, from which the faster storages are derived.

use sprs::CsMatI;

/// Compressed rows with sorted columns and no stored zeros.
#[derive(Debug)]
pub struct Csr(pub CsMatI<f64, u32>);

impl Csr {
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    pub fn columns(&self) -> usize {
        self.0.cols()
    }

    /// Returns the row offsets, the column indices and the values.
    #[inline(always)]
    pub fn arrays(&self) -> (&[u32], &[u32], &[f64]) {
        let starts = self.0.indptr().into_raw_storage();
        (starts, self.0.indices(), self.0.data())
    }

    /// Returns the column indices and the values of row `i`.
    #[inline(always)]
    pub fn row_slices(&self, i: usize) -> (&[u32], &[f64]) {
        let (starts, columns, values) = self.arrays();
        let span = starts[i] as usize..starts[i + 1] as usize;
        (&columns[span.clone()], &values[span])
    }

    /// Returns the column and value of each entry in row `i`, from left to right.
    #[inline]
    pub fn row(&self, i: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone + '_ {
        let (columns, values) = self.row_slices(i);
        columns
            .iter()
            .zip(values)
            .map(|(&j, &value)| (j as usize, value))
    }
}
