//! The sparse matrix that every method works on.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use sprs::CsMatI;

use super::cache::Cache;
use super::repetition::{Runs, Shift};
use super::stripes::Stripes;

/// A row, a column (both from 0) and a value.
pub type Triplet = (u32, u32, f64);

type Memo = HashMap<String, Arc<dyn Any + Send + Sync>>;

/// Compressed rows with sorted columns and no stored zeros. It never changes, so it can keep what is learnt about it.
#[derive(Debug)]
pub struct Matrix {
    csr: CsMatI<f64, u32>,
    memo: Mutex<Memo>,
    pub cache: Cache,
    stripes: OnceLock<Option<Stripes>>,
    runs: OnceLock<Option<Runs>>,
}

impl Matrix {
    fn new(csr: CsMatI<f64, u32>) -> Self {
        Self {
            csr,
            memo: Mutex::default(),
            cache: Cache::default(),
            stripes: OnceLock::new(),
            runs: OnceLock::new(),
        }
    }

    pub(super) fn stripes(&self) -> Option<&Stripes> {
        self.stripes
            .get_or_init(|| {
                (self.n() == self.columns())
                    .then(|| Stripes::of(self))
                    .flatten()
            })
            .as_ref()
    }

    pub(super) fn runs(&self) -> Option<&Runs> {
        self.runs
            .get_or_init(|| {
                (self.n() != self.columns())
                    .then(|| Runs::of(self))
                    .flatten()
            })
            .as_ref()
    }

    /// Chooses the storage for products now, so that the first one does not have to allocate.
    pub fn prepared(self) -> Self {
        self.stripes();
        self.runs();
        self
    }

    /// An n×n matrix, and how many entries repeated a position and were added to it.
    pub fn from_triplets<'a>(
        n: usize,
        triplets: impl Iterator<Item = &'a Triplet> + Clone,
    ) -> (Self, usize) {
        let mut ends = vec![0u32; n + 1];
        triplets
            .clone()
            .for_each(|&(row, ..)| ends[row as usize + 1] += 1);
        for row in 0..n {
            ends[row + 1] += ends[row];
        }
        let total = ends[n] as usize;
        let (mut columns, mut values) = (vec![0u32; total], vec![0.0; total]);
        triplets.for_each(|&(row, column, value)| {
            let slot = &mut ends[row as usize];
            (columns[*slot as usize], values[*slot as usize]) = (column, value);
            *slot += 1;
        });
        ends.copy_within(..n, 1);
        ends[0] = 0;
        let rows = || {
            ends.windows(2)
                .map(|pair| pair[0] as usize..pair[1] as usize)
        };
        if !values.contains(&0.0) && rows().all(|row| columns[row].is_sorted_by(|a, b| a < b)) {
            return (Self::new(CsMatI::new((n, n), ends, columns, values)), 0);
        }
        let mut builder = RowBuilder::new(n, total);
        for row in rows() {
            builder.push_row(row.map(|at| (columns[at] as usize, values[at])));
        }
        let repeats = builder.repeats;
        (builder.finish(), repeats)
    }

    /// A square matrix from its rows, written out in full.
    pub fn from_rows<Row: AsRef<[f64]>>(rows: &[Row]) -> Self {
        let mut builder = RowBuilder::new(rows.len(), 0);
        for row in rows {
            builder.push_row(row.as_ref().iter().copied().enumerate().take(rows.len()));
        }
        builder.finish()
    }

    /// The same pattern with each value replaced by `change(row, column, value)`; zeros drop out.
    pub fn map(&self, change: impl Fn(usize, usize, f64) -> f64) -> Self {
        let mut builder = RowBuilder::new(self.columns(), self.nnz());
        for i in 0..self.n() {
            builder.push_sorted_row(self.row(i).map(|(j, value)| (j, change(i, j, value))));
        }
        builder.finish()
    }

    pub fn transposed(&self) -> Self {
        Self::new(self.csr.transpose_view().to_csr())
    }

    /// A + Aᵀ
    pub fn plus_transpose(&self) -> Self {
        let (transposed, mut builder) = (self.transposed(), RowBuilder::new(self.n(), self.nnz()));
        (0..self.n()).for_each(|i| builder.push_row(self.row(i).chain(transposed.row(i))));
        builder.finish()
    }

    pub(super) fn view(&self) -> sprs::CsMatViewI<'_, f64, u32> {
        self.csr.view()
    }

    /// The number of rows.
    pub fn n(&self) -> usize {
        self.csr.rows()
    }

    pub fn columns(&self) -> usize {
        self.csr.cols()
    }

    pub fn nnz(&self) -> usize {
        self.csr.nnz()
    }

    /// Row offsets, column indices and values.
    #[inline(always)]
    pub fn arrays(&self) -> (&[u32], &[u32], &[f64]) {
        (
            self.csr.indptr().into_raw_storage(),
            self.csr.indices(),
            self.csr.data(),
        )
    }

    #[inline(always)]
    pub fn row_slices(&self, i: usize) -> (&[u32], &[f64]) {
        let (starts, columns, values) = self.arrays();
        let span = starts[i] as usize..starts[i + 1] as usize;
        (&columns[span.clone()], &values[span])
    }

    #[inline]
    pub fn row(&self, i: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone + '_ {
        let (columns, values) = self.row_slices(i);
        columns
            .iter()
            .zip(values)
            .map(|(&j, &value)| (j as usize, value))
    }

    pub fn off_diagonal(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.row(i).filter(move |&(j, _)| j != i)
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.n()).flat_map(move |i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    #[inline]
    pub fn get(&self, i: usize, j: usize) -> f64 {
        let (columns, values) = self.row_slices(i);
        if columns.len() <= 16 {
            return columns
                .iter()
                .position(|&column| column as usize == j)
                .map_or(0.0, |at| values[at]);
        }
        columns
            .binary_search(&(j as u32))
            .map_or(0.0, |at| values[at])
    }

    pub fn diagonal(&self) -> Vec<f64> {
        let mut value = 0.0;
        let entry = |(i, is_steady): (usize, bool)| {
            value = if is_steady { value } else { self.get(i, i) };
            value
        };
        self.steady_rows(1, None)
            .into_iter()
            .enumerate()
            .map(entry)
            .collect()
    }

    pub fn to_dense(&self) -> nalgebra::DMatrix<f64> {
        let mut dense = nalgebra::DMatrix::zeros(self.n(), self.columns());
        self.entries()
            .for_each(|(i, j, value)| dense[(i, j)] = value);
        dense
    }

    /// What `try_remember` has stored under `key`, if anything yet.
    pub fn recall<T: Any + Send + Sync>(&self, key: &str) -> Option<Arc<T>> {
        self.memo
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get(key)
            .cloned()?
            .downcast()
            .ok()
    }

    /// Computes something about this matrix once and keeps it. A failure is not kept.
    pub fn try_remember<T: Any + Send + Sync, E>(
        &self,
        key: &str,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        if let Some(known) = self.recall(key) {
            return Ok(known);
        }
        let value = Arc::new(compute()?);
        self.memo
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(key.to_owned(), value.clone());
        Ok(value)
    }

    pub fn remember<T: Any + Send + Sync>(&self, key: &str, compute: impl FnOnce() -> T) -> Arc<T> {
        let Ok(value) = self.try_remember::<T, std::convert::Infallible>(key, || Ok(compute()));
        value
    }
}

/// Assembles a [`Matrix`] from the top row down.
pub struct RowBuilder {
    width: usize,
    starts: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<f64>,
    row: Vec<(usize, f64)>,
    repeats: usize,
}

impl RowBuilder {
    pub fn new(width: usize, expected_entries: usize) -> Self {
        let (columns, values) = (
            Vec::with_capacity(expected_entries),
            Vec::with_capacity(expected_entries),
        );
        Self {
            width,
            starts: vec![0],
            columns,
            values,
            row: Vec::new(),
            repeats: 0,
        }
    }

    /// Adds a row. Its entries may come in any order, and those in one column are summed.
    #[inline]
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.row.clear();
        self.row.extend(entries);
        self.row.sort_by_key(|&(column, _)| column);
        for same_column in self.row.chunk_by(|a, b| a.0 == b.0) {
            self.repeats += same_column.len() - 1;
            let sum: f64 = same_column.iter().map(|&(_, value)| value).sum();
            if sum != 0.0 {
                self.columns.push(same_column[0].0 as u32);
                self.values.push(sum);
            }
        }
        self.starts.push(self.columns.len() as u32);
    }

    /// Adds a row whose columns rise.
    #[inline]
    pub fn push_sorted_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        entries
            .into_iter()
            .filter(|entry| entry.1 != 0.0)
            .for_each(|(column, value)| {
                self.columns.push(column as u32);
                self.values.push(value);
            });
        self.starts.push(self.columns.len() as u32);
    }

    /// Adds `count` rows that repeat earlier ones by `shift`.
    pub fn push_shifted_rows(&mut self, count: usize, Shift { up, across }: Shift) {
        let (rows, mut done) = (self.starts.len() - 1, 0);
        // Each copy doubles what the next can take from.
        while done < count {
            let (model, end, copied) =
                (rows - up, self.columns.len(), (done + up).min(count - done));
            let entries = self.starts[model] as usize..self.starts[model + copied] as usize;
            let (further, later) = (
                ((done + up) / up * across) as u32,
                (end - entries.start) as u32,
            );
            self.values.extend_from_within(entries.clone());
            self.columns.extend_from_within(entries);
            self.columns[end..]
                .iter_mut()
                .for_each(|column| *column += further);
            self.starts.extend_from_within(model + 1..=model + copied);
            self.starts[rows + done + 1..]
                .iter_mut()
                .for_each(|start| *start += later);
            done += copied;
        }
    }

    /// A row that has been added already.
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        (self.starts[i] as usize..self.starts[i + 1] as usize)
            .map(|at| (self.columns[at] as usize, self.values[at]))
    }

    pub fn finish(self) -> Matrix {
        Matrix::new(CsMatI::new(
            (self.starts.len() - 1, self.width),
            self.starts,
            self.columns,
            self.values,
        ))
    }
}
