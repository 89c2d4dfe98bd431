//! A second storage for matrices whose rows repeat a pattern, as those of a grid do.
//!
//! Consecutive rows with their entries on the same diagonals form a stripe, which needs no column indices and suits
//! vector instructions. If their values repeat too, it needs no values either. Sums run in the order of the compressed
//! rows, so the results are the same to the last bit.

use std::ops::Range;

use super::repetition::{LEAST_MEAN_ROWS, are_too_many};
use super::{Matrix, Shift};

const MOST_DIAGONALS: usize = 32;

#[derive(Debug)]
struct Bounds {
    end: usize,
    offsets: Range<usize>,
    values: Range<usize>,
}

#[derive(Debug, Default)]
pub struct Stripes {
    bounds: Vec<Bounds>,
    offsets: Vec<isize>,
    values: Vec<f64>,
}

#[derive(Clone)]
pub struct Stripe<'a> {
    pub rows: Range<usize>,
    /// Column minus row, rising.
    pub offsets: &'a [isize],
    /// One for each diagonal, or each whole diagonal in turn.
    values: &'a [f64],
}

impl Stripes {
    /// Nothing if the matrix is too irregular to gain.
    pub fn of(a: &Matrix) -> Option<Self> {
        let (mut stripes, mut start) = (Self::default(), 0);
        while start < a.n() {
            let (columns, values) = a.row_slices(start);
            if columns.len() > MOST_DIAGONALS || are_too_many(stripes.bounds.len(), start, a) {
                return None;
            }
            let has_pattern = |i: usize| {
                let (others, shift) = (a.row_slices(i).0, (i - start) as u32);
                others.len() == columns.len()
                    && others
                        .iter()
                        .zip(columns)
                        .all(|(other, column)| *other == column + shift)
            };

            let repeats =
                |i: usize, of: usize| has_pattern(i) && a.row_slices(i).1 == a.row_slices(of).1;
            let mut end = a.end_of_run(start, Shift::DIAGONAL);
            let (first_offset, first_value) = (stripes.offsets.len(), stripes.values.len());
            if end - start >= LEAST_MEAN_ROWS {
                stripes.values.extend(values);
            } else {
                // Varying values run on until the pattern changes, or a long stretch of equal ones begins.
                let begins_stretch = |i: usize| {
                    i + LEAST_MEAN_ROWS <= a.n()
                        && (i + 1..i + LEAST_MEAN_ROWS).all(|next| repeats(next, i))
                };
                end = (end..a.n())
                    .find(|&i| !has_pattern(i) || begins_stretch(i))
                    .unwrap_or(a.n());
                stripes.values.extend(
                    (0..columns.len()).flat_map(|diagonal| {
                        (start..end).map(move |i| a.row_slices(i).1[diagonal])
                    }),
                );
            }
            stripes.offsets.extend(
                columns
                    .iter()
                    .map(|&column| column as isize - start as isize),
            );
            stripes.bounds.push(Bounds {
                end,
                offsets: first_offset..stripes.offsets.len(),
                values: first_value..stripes.values.len(),
            });
            start = end;
        }
        Some(stripes)
    }

    pub fn count(&self) -> usize {
        self.bounds.len()
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Stripe<'_> {
        let Bounds {
            end,
            offsets,
            values,
        } = &self.bounds[at];
        let start = at
            .checked_sub(1)
            .map_or(0, |before| self.bounds[before].end);
        Stripe {
            rows: start..*end,
            offsets: &self.offsets[offsets.clone()],
            values: &self.values[values.clone()],
        }
    }

    /// These rows of Ax.
    #[inline(always)]
    pub fn product(&self, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        let (mut at, mut start) = (
            self.bounds
                .partition_point(|bounds| bounds.end <= rows.start),
            rows.start,
        );
        while start < rows.end {
            let stripe = self.get(at);
            let end = stripe.rows.end.min(rows.end);
            stripe.product(
                start,
                None,
                x,
                &mut out[start - rows.start..end - rows.start],
            );
            (at, start) = (at + 1, end);
        }
    }
}

impl Stripe<'_> {
    /// The value on each diagonal, if every row has the same.
    #[inline(always)]
    pub fn constants(&self) -> Option<&[f64]> {
        (self.values.len() == self.offsets.len()).then_some(self.values)
    }

    /// A diagonal's value from row `first` on: one for all, or one each.
    #[inline(always)]
    pub fn diagonal(&self, diagonal: usize, first: usize) -> Result<f64, &[f64]> {
        if self.values.len() == self.offsets.len() {
            return Ok(self.values[diagonal]);
        }
        Err(&self.values[diagonal * self.rows.len() + first - self.rows.start..])
    }

    /// Ax for `out.len()` rows from `first`, leaving out one diagonal if asked.
    #[inline(always)]
    pub fn product(&self, first: usize, without: Option<usize>, x: &[f64], out: &mut [f64]) {
        let (count, skipped) = (
            self.offsets.len() - usize::from(without.is_some()),
            without.unwrap_or(usize::MAX),
        );
        let diagonal = |place: usize| place + usize::from(place >= skipped);
        if let [only] = out {
            *only = 0.0;
            for at in (0..count).map(diagonal) {
                *only += self.diagonal(at, first).unwrap_or_else(|values| values[0])
                    * x[first.wrapping_add_signed(self.offsets[at])];
            }
            return;
        }
        if count == 0 {
            out.fill(0.0);
        }
        // Several diagonals to a pass, so that a sum stays in its register.
        let mut done = 0;
        while done < count {
            let next = |ahead: usize| diagonal(done + ahead);
            done += match count - done {
                1 => self.add::<1>(first, next, x, out, done == 0),
                2 => self.add::<2>(first, next, x, out, done == 0),
                3 => self.add::<3>(first, next, x, out, done == 0),
                4 => self.add::<4>(first, next, x, out, done == 0),
                _ => self.add::<5>(first, next, x, out, done == 0),
            };
        }
    }

    #[inline(always)]
    fn add<const COUNT: usize>(
        &self,
        first: usize,
        diagonal: impl Fn(usize) -> usize,
        x: &[f64],
        out: &mut [f64],
        is_first: bool,
    ) -> usize {
        let length = out.len();
        let (mut shifted, mut constant, mut varying) =
            ([&x[..length]; COUNT], [0.0; COUNT], [&x[..length]; COUNT]);
        for at in 0..COUNT {
            shifted[at] = &x[first.wrapping_add_signed(self.offsets[diagonal(at)])..][..length];
            match self.diagonal(diagonal(at), first) {
                Ok(value) => constant[at] = value,
                Err(values) => varying[at] = &values[..length],
            }
        }
        // Plain loops: an iterator's closures would not be inlined, and so not compiled for wide vectors.
        macro_rules! pass {
            ($i:ident, $at:ident, $start:expr, $value:expr) => {
                for $i in 0..length {
                    let mut sum = $start;
                    for $at in 0..COUNT {
                        sum += $value * shifted[$at][$i];
                    }
                    out[$i] = sum;
                }
            };
        }
        match (self.values.len() == self.offsets.len(), is_first) {
            (true, true) => pass!(i, at, 0.0, constant[at]),
            (true, false) => pass!(i, at, out[i], constant[at]),
            (false, true) => pass!(i, at, 0.0, varying[at][i]),
            (false, false) => pass!(i, at, out[i], varying[at][i]),
        }
        COUNT
    }
}
