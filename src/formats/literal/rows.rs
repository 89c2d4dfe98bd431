//! The rows of numbers inside the outer brackets of an array.

use super::array::Array;
use super::row::{Notation, Row};
use crate::error::{Error, Result, bail};
use crate::formats::formula::Names;
use crate::formats::lines::group_length;
use crate::formats::number::LONGEST_QUOTED_WORD;
use crate::text::{clip, counted};

/// Reads what stands between the outer brackets. `locate` adds the place of a slice of that to an error.
pub fn parse(
    inside: &str,
    is_python: bool,
    names: &dyn Names,
    locate: &dyn Fn(&str, Error) -> Error,
) -> Result<Array> {
    let (notation, row_texts) = if inside.trim_start().starts_with('[') {
        (
            Notation::Nested,
            split_nested(inside).map_err(|error| locate(inside, error))?,
        )
    } else if is_python {
        (Notation::Nested, vec![inside])
    } else {
        (Notation::Flat, inside.split([';', '\n']).collect())
    };
    let mut array = Array::default();
    for text in row_texts {
        let at_row = |error: Error| {
            locate(
                text.trim_start(),
                error.at(format!("row {}", array.rows.len() + 1)),
            )
        };
        let row = Row::parse(text, notation, is_python, names).map_err(at_row)?;
        if row.entries.is_empty() {
            continue;
        }
        if !array.rows.is_empty() && array.columns() != row.entries.len() {
            let length = counted(row.entries.len(), "value");
            return Err(at_row(Error::new(format!(
                "it has {length}, but row 1 has {}",
                array.columns()
            ))));
        }
        array.rows.push(row.entries);
        array.bars.extend(row.bar);
        array.has_loose_imaginary |= row.has_loose_imaginary;
    }
    if array.rows.is_empty() {
        return Err(locate(
            inside,
            Error::new("there are no numbers in the brackets"),
        ));
    }
    Ok(array)
}

/// Each row has brackets of its own, with only punctuation between them.
fn split_nested(inside: &str) -> Result<Vec<&str>> {
    let mut rows = Vec::new();
    let mut rest = inside;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        if rest.is_empty() {
            return Ok(rows);
        }
        match group_length(rest).filter(|_| rest.starts_with('[')) {
            Some(length)
                if !rest[1..].trim_start().starts_with('[') && !rest[..length].contains(';') =>
            {
                rows.push(&rest[1..length - 1]);
                rest = &rest[length..];
            }
            _ => bail!(
                "'{}' is not a row: write [[1, 2], [3, 4]] or [1 2; 3 4]",
                clip(rest.trim(), LONGEST_QUOTED_WORD)
            ),
        }
    }
}
