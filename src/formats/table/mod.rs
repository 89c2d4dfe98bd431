//! Tables from spreadsheets and scripts: a matrix written out, or `i j value` triplets.
//!
//! A table is read in these steps:
//!
//! 1. `separator` finds what parts the cells.
//! 2. `survey` passes over the rows once, to find the header and what each column holds.
//! 3. `columns` sets aside row labels, notes and margins.
//! 4. `block` passes over the rows again and parses the numbers, with the mark from `decimal`.
//! 5. `layout` decides whether `dense` or `triplets` turns the numbers into a matrix.
//!
//! Before that, `margins` sets aside what stands round the numbers, and `course` takes the numbers whose lines need not be rows. `titles` checks what is skipped.

mod block;
mod cells;
mod columns;
mod course;
mod decimal;
mod dense;
mod headings;
mod layout;
mod margins;
mod separator;
mod size;
mod stream;
mod survey;
pub mod titles;
mod triplets;
mod write;

use block::Block;
use course::Found;
pub use headings::mentions_number;
pub use layout::Layout;
use margins::Parted;
use triplets::IndexBase;
pub use write::write;

use super::choices::Choices;
use super::complex::Complex;
use super::contents::Contents;
use crate::error::{Result, bail};

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    let Parted { body, rhs } = margins::part(text, choices);
    let contents = read_body(&body, choices)?;
    let Some((line, mut values)) = rhs else {
        return Ok(contents);
    };
    // A column may give its own length first.
    if values.len() == contents.rows + 1 && values[0] == Complex::from(contents.rows as f64) {
        values.remove(0);
    }
    if contents.rhs.is_some() {
        bail!("line {line}: it gives b, but so do the numbers of the matrix");
    }
    contents.with_rhs(
        &format!("the label on line {line}"),
        Contents::from_complex_rows(&[values])?,
    )
}

fn read_body(text: &str, choices: &mut Choices) -> Result<Contents> {
    match course::read(text, choices)? {
        Found::Contents(contents) => Ok(*contents),
        Found::Table => read_rows(text, choices),
        Found::TableAfterSize { line, rows } => {
            let blanked = |(number, text): (usize, &str)| {
                if number == line {
                    "\n".to_owned()
                } else {
                    text.to_owned()
                }
            };
            let rest: String = (1..).zip(text.split_inclusive('\n')).map(blanked).collect();
            choices.note(format!("line {line} as the size"));
            let contents = read_rows(&rest, choices)?;
            if contents.rows != rows {
                bail!(
                    Shape,
                    "line {line} may give the size, {rows}, but the matrix below it has {} rows",
                    contents.rows
                );
            }
            Ok(contents)
        }
    }
}

fn read_rows(text: &str, choices: &mut Choices) -> Result<Contents> {
    let mut block = Block::read(text, choices)?;
    if !choices.is_chosen(Layout::Dense.name()) {
        triplets::put_values_last(&mut block);
        triplets::join_complex_parts(&mut block, choices);
    }
    match Layout::of(&block, choices) {
        Layout::Dense => dense::read(block, choices),
        Layout::Triplets => triplets::read(&block, IndexBase::One, choices),
        Layout::ZeroBased => triplets::read(&block, IndexBase::Zero, choices),
    }
}
