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
//! Before that, `stream` takes the numbers whose lines need not be rows. `titles` checks what is skipped.

mod block;
mod cells;
mod columns;
mod decimal;
mod dense;
mod headings;
mod layout;
mod separator;
mod stream;
mod survey;
pub mod titles;
mod triplets;
mod write;

use block::Block;
pub use headings::mentions_number;
pub use layout::Layout;
use stream::Found;
use triplets::IndexBase;
pub use write::write;

use super::choices::Choices;
use super::contents::Contents;
use crate::error::{Result, bail};

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    match stream::read(text, choices)? {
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
        triplets::join_complex_parts(&mut block, choices);
    }
    match Layout::of(&block, choices) {
        Layout::Dense => dense::read(block, choices),
        Layout::Triplets => triplets::read(&block, IndexBase::One, choices),
        Layout::ZeroBased => triplets::read(&block, IndexBase::Zero, choices),
    }
}
