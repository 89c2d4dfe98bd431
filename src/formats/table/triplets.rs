//! A table that lists the entries of a matrix as `i j value`.

use super::block::Block;
use super::headings::{
    ASSUMED_VALUES, AUGMENTED_VALUES, COLUMN_INDEX, IMAGINARY_PART, REAL_PART, ROW_INDEX, has_word,
};
use super::titles::{self, StatedSize};
use crate::advice::Advice;
use crate::error::{Error, Result, bail};
use crate::formats::choices::{Choices, way};
use crate::formats::contents::{Contents, Shape};

/// The number of columns in a table of triplets.
pub const WIDTH: usize = 3;
/// The column that holds the values. The two before it hold the indices.
const VALUE_COLUMN: usize = 2;

/// The index of the first row and column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IndexBase {
    Zero,
    One,
}

impl IndexBase {
    fn first_index(self) -> f64 {
        match self {
            Self::Zero => 0.0,
            Self::One => 1.0,
        }
    }
}

/// The columns of the table that hold the row index i and the column index j.
#[derive(Clone, Copy)]
pub struct IndexColumns {
    i: usize,
    j: usize,
}

impl IndexColumns {
    const USUAL: Self = Self { i: 0, j: 1 };
    const SWAPPED: Self = Self { i: 1, j: 0 };

    /// Returns the order that the header gives, or `None` if it does not name two indices.
    pub fn from_header(block: &Block) -> Option<Self> {
        [Self::USUAL, Self::SWAPPED].into_iter().find(|order| {
            block.is_headed(order.i, &ROW_INDEX) && block.is_headed(order.j, &COLUMN_INDEX)
        })
    }
}

/// Moves the values behind the indices, if a header such as `value, i, j` has them before or between.
pub fn put_values_last(block: &mut Block) {
    let indices = (
        block.column_headed(&ROW_INDEX),
        block.column_headed(&COLUMN_INDEX),
    );
    if let (WIDTH, (Some(i), Some(j))) = (block.width, indices)
        && i.max(j) == VALUE_COLUMN
        && block.is_headed(WIDTH - i - j, &["value", "val", "v", "data"])
    {
        let values = WIDTH - i - j;
        for row in block
            .values
            .chunks_exact_mut(WIDTH)
            .chain(block.imaginary.chunks_exact_mut(WIDTH))
        {
            row[values..].rotate_left(1);
        }
        block.names[values..].rotate_left(1);
    }
}

/// Turns the columns `i, j, re, im` into complex triplets.
pub fn join_complex_parts(block: &mut Block, choices: &mut Choices) {
    if block.width != WIDTH + 1 || IndexColumns::from_header(block).is_none() {
        return;
    }
    let column = |words: &[&str]| {
        (VALUE_COLUMN..block.width).find(|&column| has_word(&block.names[column], words))
    };
    let (re, im) = match (column(&REAL_PART), column(&IMAGINARY_PART)) {
        (Some(re), Some(im)) if re != im && block.imaginary.is_empty() => (re, im),
        // The unknowns are i, j and k.
        _ if block.is_headed(VALUE_COLUMN, &["k"]) => return,
        _ => {
            let cause = "the columns are headed like complex triplets, which need i, j, re, im";
            choices.doubt(way("dense", "the four columns as those of a matrix"), cause);
            return;
        }
    };
    block.imaginary = block.rows().flat_map(|row| [0.0, 0.0, row[im]]).collect();
    block.values = block
        .rows()
        .flat_map(|row| [row[0], row[1], row[re]])
        .collect();
    block.names.truncate(WIDTH);
    block.width = WIDTH;
}

pub fn read(block: &Block, base: IndexBase, choices: &mut Choices) -> Result<Contents> {
    if block.width != WIDTH {
        bail!(
            "triplets have {WIDTH} columns, but this table has {}",
            block.width
        );
    }
    let first_index = base.first_index();
    check_indices(block, first_index)?;
    let IndexColumns { i, j } = IndexColumns::from_header(block).unwrap_or(IndexColumns::USUAL);
    let largest_i = block.column(i).fold(0.0, f64::max);
    let largest_j = block.column(j).fold(0.0, f64::max);
    let rows = largest_i - first_index + 1.0;
    let columns = largest_j - first_index + 1.0;
    let mut shape = Shape::new(rows as usize, columns as usize);

    let has_size_line = starts_with_size_line(block, largest_i, largest_j, base, choices);
    if has_size_line {
        // The largest "indices" are then the sizes themselves, whatever the base.
        shape = Shape::new(largest_i as usize, largest_j as usize);
    }
    match block.stated_size {
        Some(StatedSize {
            line,
            shape: stated,
            ..
        }) if stated.rows >= shape.rows && stated.columns >= shape.columns => {
            choices.note(format!("the size from line {line}"));
            shape = stated;
        }
        Some(stated)
            if !stated.is_sure || shape == Shape::new(stated.shape.rows, stated.shape.rows + 1) => {
        }
        Some(StatedSize { line, .. }) => titles::doubt(
            line,
            "it gives a size, but an entry lies outside that",
            choices,
        ),
        None => {}
    }
    let heading = block.names.last().map_or("", String::as_str);
    let is_export = [AUGMENTED_VALUES, ASSUMED_VALUES].contains(&heading);

    let with_values = |values: &[f64]| {
        let rows = block.rows().zip(values.chunks_exact(WIDTH));
        let entries = rows.skip(usize::from(has_size_line)).map(|(row, values)| {
            (
                row[i] - first_index,
                row[j] - first_index,
                values[VALUE_COLUMN],
            )
        });
        Contents::from_entries(shape, values.len() / WIDTH, entries)
    };
    let contents = with_values(&block.values)?.with_imaginary(with_values(&block.imaginary)?)?;
    Ok(Contents {
        is_rhs_assumed: heading == ASSUMED_VALUES,
        may_be_augmented: true,
        may_be_one_triangle: !is_export,
        ..contents
    })
}

fn check_indices(block: &Block, first_index: f64) -> Result<()> {
    for (row, line) in block.imaginary.chunks_exact(WIDTH).zip(&block.lines) {
        if row[..VALUE_COLUMN].iter().any(|&part| part != 0.0) {
            bail!("line {line}: a complex number is no row or column index");
        }
    }
    for (row, line) in block.rows().zip(&block.lines) {
        for &index in &row[..VALUE_COLUMN] {
            if index >= first_index && index.fract() == 0.0 {
                continue;
            }
            if index == 0.0 {
                let cause = format!("line {line}: an index is 0, but triplets count from 1;");
                return Err(Error::new(cause).with_advice(Advice::CountFromZero));
            }
            bail!("line {line}: {index} is no row or column index");
        }
    }
    Ok(())
}

/// Whether the first row is `rows columns entries`, as in a Matrix Market file with no banner.
fn starts_with_size_line(
    block: &Block,
    largest_i: f64,
    largest_j: f64,
    base: IndexBase,
    choices: &mut Choices,
) -> bool {
    let first_row = block.first_row();
    let rows_below = (block.height() - 1) as f64;
    if first_row != [largest_i, largest_j, rows_below] || !block.names.is_empty() {
        return false;
    }
    let as_size = way("size", format!("line {} as the size", block.lines[0]));
    // Counted from 1, that row could also be the last diagonal entry, unless that is listed again.
    let corner = &first_row[..VALUE_COLUMN];
    if base == IndexBase::Zero || block.rows().skip(1).any(|row| row.starts_with(corner)) {
        choices.note(as_size.phrase);
        return true;
    }
    choices.either(
        as_size,
        way("no-size", format!("line {} as an entry", block.lines[0])),
    )
}
