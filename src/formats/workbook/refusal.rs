//! Refusing a workbook that is damaged, or that spans more cells than its size accounts for.

use std::fmt::Display;

use crate::error::{Error, Result, bail};
use crate::linalg::memory;

/// Any workbook may span this many cells, counting the empty ones between the others.
const ALWAYS_ALLOWED_CELLS: usize = 2_500_000;
/// A larger one may span this many for each of its bytes.
const MOST_CELLS_PER_BYTE: usize = 20;
/// About what a cell takes in calamine, as a value and a formula.
pub const BYTES_PER_CELL: usize = 64;

/// How many cells may still be written out, over all the sheets of a workbook.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub cells: usize,
}

impl Allowance {
    pub fn for_input(bytes: usize) -> Self {
        let cells = bytes.saturating_mul(MOST_CELLS_PER_BYTE);
        Self {
            cells: cells.max(ALWAYS_ALLOWED_CELLS),
        }
    }

    pub fn spend(&mut self, cells: usize) -> Result<()> {
        let Some(left) = self.cells.checked_sub(cells) else {
            bail!(
                "the workbook spans more cells than its size accounts for; clear any stray cells, or save the sheet as CSV"
            );
        };
        self.cells = left;
        memory::ensure(2.0 * (BYTES_PER_CELL * cells) as f64)
    }
}

pub fn damaged(error: impl Display) -> Error {
    Error::new(format!(
        "it is a damaged or locked workbook, or another kind of document ({error}); save the sheet as CSV"
    ))
}
