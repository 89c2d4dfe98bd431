//! A table that is a matrix written out, perhaps with b as one of its columns.

use super::block::Block;
use super::{headings, triplets};
use crate::error::Result;
use crate::formats::contents::{Contents, Order, Shape};

/// A shorter first row of 0, 1, 2 is too common in real matrices to deserve a warning.
const FEWEST_COLUMNS_TO_SUSPECT_HEADER: usize = 4;

pub fn read(mut block: Block) -> Result<Contents> {
    drop_column_numbers(&mut block);
    let shape = Shape::new(block.height(), block.width);
    let mut contents = array(&block, shape, 0)?;
    if let Some(column) = rhs_column(&block) {
        contents.take_rhs_column(column);
        contents.is_rhs_assumed = block.names[column] == headings::ASSUMED_RHS;
        contents.rhs_origin = Some(format!("the column {}", block.names.remove(column)));
    } else if is_lettered(&block) && block.width == block.height() + 1 {
        block.warnings.push(
            "The columns are lettered a, b, c, so the last one, and not b, is taken as the right-hand side.".to_owned(),
        );
    }
    contents.unknowns = block.names;
    contents.warnings = block.warnings;
    Ok(contents)
}

/// Reads a square matrix, with b as one more row below it.
pub fn read_above_rhs(block: Block) -> Result<Contents> {
    if block.first_row_numbers_columns() && !block.sets_last_row_apart() {
        return read(block);
    }
    let n = block.width;
    let rhs = array(&block, Shape::new(1, n), n)?;
    let mut contents = array(&block, Shape::new(n, n), 0)?.with_rhs("the last row", rhs)?;
    let other_reading = if n == triplets::WIDTH {
        "--layout triplets reads all rows as 'i j value'"
    } else {
        "remove it if it is something else"
    };
    contents.warnings = block.warnings;
    contents.warn(format!(
        "Line {} is taken as b, and not as a row of the matrix; {other_reading}.",
        block.lines[n]
    ));
    contents.unknowns = block.names;
    Ok(contents)
}

/// Returns the whole rows of this shape that start at `first_row`.
fn array(block: &Block, shape: Shape, first_row: usize) -> Result<Contents> {
    let part = |values: &[f64]| {
        let cells = &values[first_row * block.width..][..shape.dense_length()];
        Contents::from_dense(shape, Order::Rows, cells.iter().copied())
    };
    let real = part(&block.values)?;
    if block.imaginary.is_empty() {
        return Ok(real);
    }
    real.with_imaginary(part(&block.imaginary)?)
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
        block
            .imaginary
            .drain(..block.width.min(block.imaginary.len()));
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
