//! A table that is a matrix written out, perhaps with b as one of its columns.

use super::block::Block;
use super::headings;
use crate::error::Result;
use crate::formats::contents::{Contents, Order, Shape};

/// A shorter first row of 0, 1, 2 is too common in real matrices to deserve a warning.
const FEWEST_COLUMNS_TO_SUSPECT_HEADER: usize = 4;

pub fn read(mut block: Block) -> Result<Contents> {
    drop_column_numbers(&mut block);
    let shape = Shape::new(block.height(), block.width);
    let mut contents = Contents::from_dense(shape, Order::Rows, block.values.iter().copied())?;
    if let Some(column) = rhs_column(&block) {
        contents.rhs = Some(contents.take_column(column));
        block.names.remove(column);
    } else if is_lettered(&block) && block.width == block.height() + 1 {
        block.warnings.push(
            "The columns are lettered a, b, c, so the last one, and not b, is taken as the right-hand side.".to_owned(),
        );
    }
    contents.unknowns = block.names;
    contents.warnings = block.warnings;
    Ok(contents)
}

/// Drops a first row of 0, 1, 2, … if that leaves a square matrix.
fn drop_column_numbers(block: &mut Block) {
    if !block.first_row_numbers_columns() {
        return;
    }
    let line = block.lines[0];
    if block.height() == block.width + 1 {
        block.warnings.push(format!(
            "Line {line} only numbers the columns, so it is taken as a header."
        ));
        block.values.drain(..block.width);
        block.lines.remove(0);
    } else if block.width >= FEWEST_COLUMNS_TO_SUSPECT_HEADER {
        block.warnings.push(format!(
            "Line {line} is taken as a row of the matrix, though it may only number the columns."
        ));
    }
}

/// Returns the column whose heading marks it as the right-hand side, or `None` if there is none.
fn rhs_column(block: &Block) -> Option<usize> {
    if block.width == 1 {
        return None;
    }
    if let Some(column) = block.column_headed(&headings::RHS) {
        return Some(column);
    }
    let column = block.column_headed(&["b"])?;
    if is_lettered(block) {
        return None;
    }
    // A square table is a whole matrix, so its b is an unknown, unless it comes last with no a.
    let is_square = block.width == block.height();
    let is_last = column + 1 == block.width;
    let has_column_a = block.column_headed(&["a"]).is_some();
    if is_square && (has_column_a || !is_last) {
        return None;
    }
    Some(column)
}

/// Whether the header runs a, b, c, in which b is just the second letter.
fn is_lettered(block: &Block) -> bool {
    block.column_headed(&["a"]) == Some(0) && block.column_headed(&["c"]) == Some(2)
}
