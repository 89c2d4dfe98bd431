//! The sparse matrix that every method works on.

use std::sync::OnceLock;

use sprs::{CsMatI, CsMatViewI};

use super::cache::Cache;
use super::csr::Csr;
use super::diagonal_storage::DiagonalStorage;
use super::runs::Runs;

/// In a row of up to this many entries, a scan finds a column sooner than bisection does.
const LONGEST_SCANNED_ROW: usize = 16;

/// Compressed rows with sorted columns and no stored zeros.
///
/// A matrix never changes, so it can keep what is learnt about it.
#[derive(Debug)]
pub struct Matrix {
    pub(super) csr: Csr,
    pub cache: Cache,
    diagonals: OnceLock<Option<DiagonalStorage>>,
    runs: OnceLock<Option<Runs>>,
}

impl Matrix {
    pub(super) fn new(csr: CsMatI<f64, u32>) -> Self {
        Self {
            csr: Csr(csr),
            cache: Cache::default(),
            diagonals: OnceLock::new(),
            runs: OnceLock::new(),
        }
    }

    /// Returns the faster storage of a square matrix, or `None` if it is not square or not regular.
    pub fn diagonal_storage(&self) -> Option<&DiagonalStorage> {
        self.diagonals
            .get_or_init(|| DiagonalStorage::of(&self.csr))
            .as_ref()
    }

    /// Returns the faster storage of a grid transfer, or `None` if it is square or not regular.
    pub fn runs(&self) -> Option<&Runs> {
        self.runs.get_or_init(|| Runs::of(&self.csr)).as_ref()
    }

    /// Chooses the storage for products now, so that the first one does not have to allocate.
    pub fn prepared(self) -> Self {
        self.diagonal_storage();
        self.runs();
        self
    }

    /// The number of rows.
    pub fn n(&self) -> usize {
        self.csr.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.csr.columns()
    }

    /// The number of nonzero entries.
    pub fn nnz(&self) -> usize {
        self.csr.0.nnz()
    }

    /// Returns the row offsets, the column indices and the values.
    #[inline(always)]
    pub fn arrays(&self) -> (&[u32], &[u32], &[f64]) {
        self.csr.arrays()
    }

    /// Returns the column indices and the values of row `i`.
    #[inline(always)]
    pub fn row_slices(&self, i: usize) -> (&[u32], &[f64]) {
        self.csr.row_slices(i)
    }

    /// Returns the column and value of each entry in row `i`, from left to right.
    #[inline]
    pub fn row(&self, i: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone + '_ {
        self.csr.row(i)
    }

    /// Returns row `i` without its diagonal entry.
    pub fn off_diagonal(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.row(i).filter(move |&(j, _)| j != i)
    }

    /// Returns the row, column and value of every nonzero entry, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.n()).flat_map(move |i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    /// Returns aᵢⱼ, which is zero if it is not stored.
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> f64 {
        let (columns, values) = self.row_slices(i);
        let place = if columns.len() <= LONGEST_SCANNED_ROW {
            columns.iter().position(|&column| column as usize == j)
        } else {
            columns.binary_search(&(j as u32)).ok()
        };
        place.map_or(0.0, |place| values[place])
    }

    pub fn diagonal(&self) -> Vec<f64> {
        let repeats_row_above = self.repeated_rows(1, None);
        let mut diagonal = vec![0.0; self.n()];
        let mut value = 0.0;
        for (i, entry) in diagonal.iter_mut().enumerate() {
            if !repeats_row_above[i] {
                value = self.get(i, i);
            }
            *entry = value;
        }
        diagonal
    }

    /// Marks the rows known to equal the row `distance` above them, moved along the diagonal.
    ///
    /// Given `among`, a row is marked only if all its columns are marked there. An unmarked row
    /// may still repeat, so the marks serve only to skip work.
    pub fn repeated_rows(&self, distance: usize, among: Option<&[bool]>) -> Vec<bool> {
        let mut marks = vec![false; self.n()];
        if let Some(diagonals) = self.diagonal_storage() {
            diagonals.mark_repeated_rows(distance, among, &mut marks);
        }
        marks
    }

    pub fn view(&self) -> CsMatViewI<'_, f64, u32> {
        self.csr.0.view()
    }

    pub fn to_dense(&self) -> nalgebra::DMatrix<f64> {
        let mut dense = nalgebra::DMatrix::zeros(self.n(), self.columns());
        self.entries()
            .for_each(|(i, j, value)| dense[(i, j)] = value);
        dense
    }
}
