//! A second storage for square matrices whose rows repeat a pattern, as those of a grid do.
//!
//! A *segment* is a range of consecutive rows with their entries on the same diagonals. It is stored
//! by diagonals (the DIA format), which needs no column indices and suits vector instructions. If
//! the values repeat too, it keeps one for each diagonal. Sums run in the order of the compressed
//! rows, so the results are the same to the last bit.

use std::ops::Range;

use super::csr::Csr;
use super::repetition::{LEAST_MEAN_ROWS, Shift, are_too_many, end_of_run};

/// This admits a 27-point stencil. A matrix with a longer row is left in compressed rows.
const MOST_DIAGONALS: usize = 32;

/// Where one segment ends among the rows, and where it lies in the arrays of [`DiagonalStorage`].
#[derive(Debug)]
struct Bounds {
    end: usize,
    offsets: Range<usize>,
    values: Range<usize>,
}

/// All the diagonals of a matrix, from the top down.
#[derive(Debug, Default)]
pub struct DiagonalStorage {
    bounds: Vec<Bounds>,
    offsets: Vec<isize>,
    values: Vec<f64>,
}

#[derive(Clone)]
pub struct Segment<'a> {
    pub rows: Range<usize>,
    /// The column minus the row of each diagonal, in increasing order.
    pub offsets: &'a [isize],
    /// One value for each diagonal if the segment is constant, or else each whole diagonal in turn.
    values: &'a [f64],
}

/// The values along one diagonal of a segment.
pub enum Diagonal<'a> {
    Constant(f64),
    Varying(&'a [f64]),
}

impl DiagonalStorage {
    /// Returns the diagonals of `a`, or `None` if it is not square or too irregular to gain by them.
    pub fn of(a: &Csr) -> Option<Self> {
        if a.rows() != a.columns() {
            return None;
        }
        let mut diagonals = Self::default();
        let mut start = 0;
        while start < a.rows() {
            let (columns, _) = a.row_slices(start);
            if columns.len() > MOST_DIAGONALS || are_too_many(diagonals.count(), start, a) {
                return None;
            }
            start = diagonals.push(a, start);
        }
        Some(diagonals)
    }

    /// Adds the segment that begins at row `start`, and returns the first row past it.
    fn push(&mut self, a: &Csr, start: usize) -> usize {
        let (columns, values) = a.row_slices(start);
        let first_offset = self.offsets.len();
        let first_value = self.values.len();
        let mut end = end_of_run(a, start, Shift::DIAGONAL);
        if end - start >= LEAST_MEAN_ROWS {
            self.values.extend(values);
        } else {
            end = end_of_varying_segment(a, start, end);
            for diagonal in 0..columns.len() {
                self.values.extend((start..end).map(|i| {
                    let (_, values) = a.row_slices(i);
                    values[diagonal]
                }));
            }
        }
        for &column in columns {
            self.offsets.push(column as isize - start as isize);
        }
        self.bounds.push(Bounds {
            end,
            offsets: first_offset..self.offsets.len(),
            values: first_value..self.values.len(),
        });
        end
    }

    pub fn count(&self) -> usize {
        self.bounds.len()
    }

    /// Returns how far the farthest entry lies from the diagonal.
    pub fn reach(&self) -> usize {
        let distances = self.offsets.iter().map(|offset| offset.unsigned_abs());
        distances.max().unwrap_or(0)
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Segment<'_> {
        let bounds = &self.bounds[index];
        let start = if index == 0 {
            0
        } else {
            self.bounds[index - 1].end
        };
        Segment {
            rows: start..bounds.end,
            offsets: &self.offsets[bounds.offsets.clone()],
            values: &self.values[bounds.values.clone()],
        }
    }

    /// Marks each row that shares a constant segment with the row `distance` above it.
    /// Given `among`, a row is marked only if all its columns are marked there.
    pub fn mark_repeated_rows(&self, distance: usize, among: Option<&[bool]>, marks: &mut [bool]) {
        for index in 0..self.count() {
            let segment = self.get(index);
            if !segment.is_constant() || segment.rows.len() <= distance {
                continue;
            }
            let first = segment.rows.start + distance;
            let marks = &mut marks[first..segment.rows.end];
            marks.fill(true);
            let Some(among) = among else { continue };
            for &offset in segment.offsets {
                let column_marks = &among[first.wrapping_add_signed(offset)..];
                for (mark, column_mark) in marks.iter_mut().zip(column_marks) {
                    *mark &= column_mark;
                }
            }
        }
    }

    /// Writes these rows of Ax into `out`.
    #[inline(always)]
    pub fn product(&self, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        let mut index = self
            .bounds
            .partition_point(|bounds| bounds.end <= rows.start);
        let mut start = rows.start;
        while start < rows.end {
            let segment = self.get(index);
            let end = segment.rows.end.min(rows.end);
            let out = &mut out[start - rows.start..end - rows.start];
            segment.product(start, None, x, out);
            index += 1;
            start = end;
        }
    }
}

/// Returns the first row from `search_from` on whose diagonals differ from those of row `start`,
/// or which begins a run long enough to be a constant segment.
fn end_of_varying_segment(a: &Csr, start: usize, search_from: usize) -> usize {
    let (pattern, _) = a.row_slices(start);
    let has_pattern = |i: usize| {
        let (columns, _) = a.row_slices(i);
        let shift = (i - start) as u32;
        columns.len() == pattern.len()
            && columns
                .iter()
                .zip(pattern)
                .all(|(&j, first)| j == first + shift)
    };
    let values_of = |i: usize| a.row_slices(i).1;
    let begins_long_run = |i: usize| {
        let end = i + LEAST_MEAN_ROWS;
        end <= a.rows()
            && (i + 1..end).all(|next| has_pattern(next) && values_of(next) == values_of(i))
    };
    (search_from..a.rows())
        .find(|&i| !has_pattern(i) || begins_long_run(i))
        .unwrap_or(a.rows())
}

/// Returns the `n`th of 0, 1, 2, ... when `skipped` is left out.
#[inline(always)]
pub fn nth_except(n: usize, skipped: usize) -> usize {
    n + usize::from(n >= skipped)
}

impl Segment<'_> {
    #[inline(always)]
    fn is_constant(&self) -> bool {
        self.values.len() == self.offsets.len()
    }

    /// Returns the value on each diagonal, or `None` if the rows differ.
    #[inline(always)]
    pub fn constants(&self) -> Option<&[f64]> {
        self.is_constant().then_some(self.values)
    }

    /// Returns the number of the diagonal at `offset`, or `None` if the segment has none there.
    #[inline(always)]
    pub fn find_diagonal(&self, offset: isize) -> Option<usize> {
        self.offsets.iter().position(|&other| other == offset)
    }

    /// Returns a diagonal's values from row `first` on.
    #[inline(always)]
    pub fn diagonal(&self, diagonal: usize, first: usize) -> Diagonal<'_> {
        if self.is_constant() {
            Diagonal::Constant(self.values[diagonal])
        } else {
            Diagonal::Varying(self.varying_diagonal(diagonal, first))
        }
    }

    /// The same for a segment that is not constant. The slice runs on into the later diagonals.
    #[inline(always)]
    pub fn varying_diagonal(&self, diagonal: usize, first: usize) -> &[f64] {
        &self.values[diagonal * self.rows.len() + first - self.rows.start..]
    }

    /// Fills `out` with the rows of Ax from `first` on, leaving out the diagonal `without`.
    #[inline(always)]
    pub fn product(&self, first: usize, without: Option<usize>, x: &[f64], out: &mut [f64]) {
        let count = self.offsets.len() - usize::from(without.is_some());
        let skipped = without.unwrap_or(usize::MAX);
        // A single row, as at a grid's boundary, is not worth setting up the vector loops for.
        if let [sum] = out {
            *sum = 0.0;
            for term in 0..count {
                let diagonal = nth_except(term, skipped);
                let value = match self.diagonal(diagonal, first) {
                    Diagonal::Constant(value) => value,
                    Diagonal::Varying(values) => values[0],
                };
                *sum += value * x[first.wrapping_add_signed(self.offsets[diagonal])];
            }
            return;
        }
        if count == 0 {
            out.fill(0.0);
        }
        // Each pass takes up to five diagonals, so that a sum stays in its register.
        let mut done = 0;
        while done < count {
            let diagonal = |term: usize| nth_except(done + term, skipped);
            let overwrite = done == 0;
            done += match count - done {
                1 => self.add_diagonals::<1>(first, diagonal, x, out, overwrite),
                2 => self.add_diagonals::<2>(first, diagonal, x, out, overwrite),
                3 => self.add_diagonals::<3>(first, diagonal, x, out, overwrite),
                4 => self.add_diagonals::<4>(first, diagonal, x, out, overwrite),
                _ => self.add_diagonals::<5>(first, diagonal, x, out, overwrite),
            };
        }
    }

    /// Adds the terms of `diagonal(0)` to `diagonal(COUNT − 1)` to `out`, and returns `COUNT`.
    #[inline(always)]
    fn add_diagonals<const COUNT: usize>(
        &self,
        first: usize,
        diagonal: impl Fn(usize) -> usize,
        x: &[f64],
        out: &mut [f64],
        overwrite: bool,
    ) -> usize {
        // Every slice is cut to one length, even as a placeholder, so the loops need no bounds checks.
        let length = out.len();
        let mut shifted_x = [&x[..length]; COUNT];
        let mut constant = [0.0; COUNT];
        let mut varying = [&x[..length]; COUNT];
        for term in 0..COUNT {
            let first_column = first.wrapping_add_signed(self.offsets[diagonal(term)]);
            shifted_x[term] = &x[first_column..][..length];
            match self.diagonal(diagonal(term), first) {
                Diagonal::Constant(value) => constant[term] = value,
                Diagonal::Varying(values) => varying[term] = &values[..length],
            }
        }
        // This is a macro because a closure might not be inlined, and so not use wide vectors.
        macro_rules! sum_rows {
            (|$i:ident, $term:ident| start: $start:expr, entry: $entry:expr) => {
                for $i in 0..length {
                    let mut sum = $start;
                    for $term in 0..COUNT {
                        sum += $entry * shifted_x[$term][$i];
                    }
                    out[$i] = sum;
                }
            };
        }
        match (self.is_constant(), overwrite) {
            (true, true) => sum_rows!(|i, term| start: 0.0, entry: constant[term]),
            (true, false) => sum_rows!(|i, term| start: out[i], entry: constant[term]),
            (false, true) => sum_rows!(|i, term| start: 0.0, entry: varying[term][i]),
            (false, false) => sum_rows!(|i, term| start: out[i], entry: varying[term][i]),
        }
        COUNT
    }
}
