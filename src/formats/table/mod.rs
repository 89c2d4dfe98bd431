//! Tables from spreadsheets and scripts: a matrix written out, or `i j value` triplets.
//!
//! A table is read in these steps:
//!
//! 1. `separator` finds what parts the cells.
//! 2. `survey` passes over the rows once, to find the header and what each column holds.
//! 3. `columns` sets aside row labels, notes and margins.
//! 4. `block` passes over the rows again and parses the numbers, with the mark from `decimal`.
//! 5. `layout` decides whether `dense` or `triplets` turns the numbers into a matrix.

mod block;
mod cells;
mod columns;
mod decimal;
mod dense;
mod headings;
mod layout;
mod separator;
mod survey;
mod triplets;
mod write;

use block::Block;
pub use headings::mentions_number;
pub use layout::Layout;
use triplets::IndexBase;
pub use write::write;

use super::contents::Contents;
use crate::error::Result;

/// Reads a table. Without a `layout`, the table itself must show which it has.
pub fn read(text: &str, layout: Option<Layout>) -> Result<Contents> {
    let mut block = Block::read(text)?;
    if layout != Some(Layout::Dense) {
        triplets::join_complex_parts(&mut block);
    }
    let is_chosen = layout.is_some();
    let layout = match layout {
        Some(layout) => layout,
        None => Layout::detect(&block)?,
    };
    if !is_chosen && layout == Layout::Triplets {
        triplets::warn_if_unheaded(&mut block);
    }
    match layout {
        Layout::Dense if block.has_spare_row() && (is_chosen || block.sets_last_row_apart()) => {
            dense::read_above_rhs(block)
        }
        Layout::Dense => dense::read(block),
        Layout::Triplets => triplets::read(&block, IndexBase::One),
        Layout::ZeroBased => triplets::read(&block, IndexBase::Zero),
    }
}
