//! A table that is a matrix written out, perhaps with b as one of its columns.

use super::block::Block;
use super::headings;
use super::titles::{self, StatedSize};
use crate::error::Result;
use crate::formats::choices::{Choices, Wanted, way};
use crate::formats::contents::{Contents, Order, Shape};

/// Where a table has b, with what the heading is to call that place.
enum RhsPlace {
    Row {
        index: usize,
        name: &'static str,
    },
    Column {
        index: usize,
        name: String,
    },
    /// Nothing marks it, so the shape decides whether the last column is b.
    Unmarked,
}

impl RhsPlace {
    fn find(block: &Block, choices: &mut Choices) -> Self {
        let n = block.width;
        let column = |index, name: &str| Self::Column {
            index,
            name: name.to_owned(),
        };
        if let Some(index) = rhs_column(block) {
            return column(index, &format!("the column {}", block.names[index]));
        }
        if n == block.height() + 1 && starts_with_rhs_column(block, choices) {
            return column(0, "the first column");
        }
        if n > 1 && block.bar == Some(n - 1) {
            return column(n - 1, "the last column");
        }
        // A row of totals is not b, and nor is one more equation under a header that names b.
        let names_rhs = |name: &String| headings::has_word(name, &headings::RHS_WORDS);
        let may_be_rhs = block.last_label.as_ref().is_none_or(names_rhs)
            && !block.names.last().is_some_and(names_rhs);
        if !block.has_spare_row() || !may_be_rhs || choices.takes_any_shape() {
            return Self::Unmarked;
        }
        let (above, below) = (
            way("above", "the first row as b"),
            way("below", "the last row as b"),
        );
        if block.sets_first_row_apart() && choices.either(above, below) {
            Self::Row {
                index: 0,
                name: "the first row",
            }
        } else {
            Self::Row {
                index: n,
                name: "the last row",
            }
        }
    }
}

pub fn read(mut block: Block, choices: &mut Choices) -> Result<Contents> {
    if has_column_numbers(&block, choices) {
        block.values.drain(..block.width);
        block
            .imaginary
            .drain(..block.width.min(block.imaginary.len()));
        block.lines.remove(0);
    }
    let n = block.width;
    let whole = Shape::new(block.height(), n);
    let mut contents = match RhsPlace::find(&block, choices) {
        RhsPlace::Row { index, name } => {
            let matrix = array(&block, Shape::new(n, n), usize::from(index == 0))?;
            matrix.with_rhs(name, array(&block, Shape::new(1, n), index)?)?
        }
        RhsPlace::Column { index, name } => {
            let mut contents = array(&block, whole, 0)?;
            contents.take_rhs_column(index);
            contents.rhs_origin = Some(name);
            if !block.names.is_empty() {
                contents.is_rhs_assumed = block.names.remove(index) == headings::ASSUMED_RHS;
            }
            contents
        }
        RhsPlace::Unmarked => array(&block, whole, 0)?,
    };
    if let Some(StatedSize {
        line,
        shape: stated,
        is_sure: true,
    }) = block.stated_size
        && stated.rows != contents.rows
        && !contents.is_vector()
    {
        let cause = format!(
            "it gives {} rows, but the table has {}",
            stated.rows, contents.rows
        );
        titles::doubt(line, &cause, choices);
    }
    contents.unknowns = block.names;
    Ok(contents)
}

/// Whether b is the first column of [A b], against the convention. Casts doubt on a last one that is headed as a guess.
fn starts_with_rhs_column(block: &Block, choices: &mut Choices) -> bool {
    let counts_rows = block
        .column(0)
        .eq((1..=block.height()).map(|row| row as f64));
    let is_odd_one_out = match &block.names[..] {
        [first, others @ ..] if others.len() > 1 && !counts_rows => {
            let are_series = |pair: &[String]| headings::start_series(&pair[0], &pair[1]);
            others.windows(2).all(are_series)
                && !headings::start_series(first, &others[0])
                && first != "w"
        }
        _ => false,
    };
    if is_odd_one_out && headings::has_word(&block.names[0], &headings::RHS_WORDS) {
        return true;
    }
    if let Some(last) = block
        .names
        .last()
        .filter(|last| headings::has_word(last, &headings::START_WORDS))
    {
        choices.doubt(
            way("last", "the last column as b"),
            format!("the last column would be b, but it is headed {last}"),
        );
    }
    (is_odd_one_out || (block.bar == Some(1) && block.width > 2))
        && choices.either(
            way("first", "the first column as b"),
            way("last", "the last column as b"),
        )
}

/// Whether the first row is 0, 1, 2, …, because pandas has numbered the columns.
fn has_column_numbers(block: &Block, choices: &mut Choices) -> bool {
    let line = block.lines[0];
    let as_header = way("header", format!("line {line} as a header"));
    let as_row = way("no-header", format!("line {line} as a row of the matrix"));
    if block.width == 1
        && block.values[0] == 0.0
        && choices.wanted == Wanted::Vector(block.height() - 1)
    {
        choices.note(as_header.phrase);
        return true;
    }
    let counts_from_one = block
        .first_row()
        .iter()
        .copied()
        .eq((1..=block.width).map(|column| column as f64));
    if counts_from_one
        && block.width > 2
        && block.has_spare_row()
        && block.names.is_empty()
        && !block.sets_last_row_apart()
        && !choices.takes_any_shape()
    {
        return choices.either(as_header, as_row);
    }
    let leaves_system = block.has_spare_row() || (block.height() == block.width && block.width > 2);
    if !block.first_row_numbers_columns()
        || !leaves_system
        || (block.has_spare_row() && block.sets_last_row_apart())
    {
        return false;
    }
    // Otherwise the last row would have to be b, and the first these numbers by chance.
    if block.has_spare_row() && (block.width > 2 || !choices.wanted.needs_rhs()) {
        choices.note(as_header.phrase);
        return true;
    }
    choices.either(as_header, as_row)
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
