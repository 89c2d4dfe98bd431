//! Finding rows that repeat earlier ones further to the right, as constant coefficients make them.
//!
//! A *run* is a range of consecutive rows that repeat its first one or two in this way. Whatever
//! is worked out for those holds for the whole run.

use std::ops::Range;

use super::csr::Csr;

/// Handling rows a run at a time is faster only if the runs are this long on average.
pub const LEAST_MEAN_ROWS: usize = 6;
/// A search may fall behind that average by this many rows before it is given up, since a regular
/// matrix may begin with an irregular boundary.
const HEAD_START: usize = 30_000;
/// The most rows compared at once. A longer block wastes more work when it fails.
const LONGEST_BLOCK: usize = 64;

/// Returns whether `runs` runs in the first `rows` rows of `a` are too many to be worth keeping.
pub fn are_too_many(runs: usize, rows: usize, a: &Csr) -> bool {
    runs * LEAST_MEAN_ROWS > a.rows().min(rows + HEAD_START)
}

/// A rule of repetition: entry (i + `rows`, j + `columns`) equals entry (i, j).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shift {
    pub rows: usize,
    pub columns: usize,
}

impl Shift {
    /// How interpolation from every second point repeats.
    pub const INTERPOLATION: Self = Self {
        rows: 2,
        columns: 1,
    };
    /// How restriction to every second point repeats.
    pub const RESTRICTION: Self = Self {
        rows: 1,
        columns: 2,
    };
    /// How an operator with constant coefficients repeats.
    pub const DIAGONAL: Self = Self {
        rows: 1,
        columns: 1,
    };
}

/// Returns the first row past the run that begins at `start`.
pub fn end_of_run(a: &Csr, start: usize, shift: Shift) -> usize {
    let (starts, columns, values) = a.arrays();
    let Some(&end_of_period) = starts.get(start + shift.rows) else {
        return a.rows();
    };
    let entries_per_period = end_of_period - starts[start];
    let column_shift = shift.columns as u32;
    // These folds never exit early, so that they compile to vector instructions.
    let all_repeat = |rows: Range<usize>| {
        let entries = starts[rows.start] as usize..starts[rows.end] as usize;
        let earlier = starts[rows.start - shift.rows] as usize;
        let same_lengths = starts[rows.start + 1..=rows.end]
            .iter()
            .zip(&starts[rows.start + 1 - shift.rows..])
            .fold(true, |same, (end, above)| {
                same & (end - above == entries_per_period)
            });
        if !same_lengths {
            return false;
        }
        let same_values = values[entries.clone()]
            .iter()
            .zip(&values[earlier..])
            .fold(true, |same, (value, above)| same & (value == above));
        if !same_values {
            return false;
        }
        columns[entries]
            .iter()
            .zip(&columns[earlier..])
            .fold(true, |same, (&j, above)| same & (j == above + column_shift))
    };
    // A galloping search: the blocks grow while the run lasts, and shrink around its end.
    let mut end = start + shift.rows;
    let mut block = 1;
    while end < a.rows() {
        let block_end = a.rows().min(end + block);
        if all_repeat(end..block_end) {
            end = block_end;
            block = LONGEST_BLOCK.min(2 * block);
        } else if block > 1 {
            block = block.div_ceil(4);
        } else {
            break;
        }
    }
    end
}
