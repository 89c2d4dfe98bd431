//! The rows of numbers inside the outer brackets of an array.

use super::source::Source;
use crate::error::{Error, Result, bail};
use crate::formats::number::{LONGEST_QUOTED_WORD, parse_number};
use crate::formats::script::split_where;
use crate::text::{clip, counted};

/// In MATLAB, a row goes on after a line that ends in this. In NumPy it marks omitted values.
const CONTINUATION: &str = "...";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// `[1 2; 3 4]`
    Flat,
    /// `[[1, 2], [3, 4]]`
    Nested,
}

/// Returns at least one row, all of the same length. `inside` is a slice of the source's code.
pub fn parse(inside: &str, source: &Source) -> Result<Vec<Vec<f64>>> {
    let notation = if inside.contains('[') {
        Notation::Nested
    } else {
        Notation::Flat
    };
    let row_texts = match notation {
        Notation::Flat => split_flat(inside),
        Notation::Nested => split_nested(inside).map_err(|error| source.locate(inside, error))?,
    };
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for text in row_texts {
        let at_row = |error: Error| {
            source.locate(
                text.trim_start(),
                error.at(format!("row {}", rows.len() + 1)),
            )
        };
        let row = parse_row(text, notation).map_err(at_row)?;
        if row.is_empty() {
            continue;
        }
        if let Some(first) = rows.first()
            && first.len() != row.len()
        {
            let message = format!(
                "it has {}, but row 1 has {}",
                counted(row.len(), "value"),
                first.len()
            );
            return Err(at_row(Error::new(message)));
        }
        rows.push(row);
    }
    if rows.is_empty() {
        return Err(source.locate(inside, Error::new("there are no numbers in the brackets")));
    }
    Ok(rows)
}

fn parse_row(text: &str, notation: Notation) -> Result<Vec<f64>> {
    let cells = text.trim().trim_end_matches(',').split(',');
    if text.contains(',') && cells.clone().any(|cell| cell.trim().is_empty()) {
        bail!("an entry is missing between two commas");
    }
    let mut row = Vec::new();
    for word in cells.flat_map(str::split_whitespace) {
        let is_bar_before_rhs = word == "|";
        let is_continuation = word == CONTINUATION && notation == Notation::Flat;
        if !is_bar_before_rhs && !is_continuation {
            row.push(parse_number(word)?);
        }
    }
    Ok(row)
}

/// A row ends at a semicolon, or with a line that is not continued.
fn split_flat(inside: &str) -> Vec<&str> {
    split_where(inside, [';', '\n'], |offset| {
        let (before, from_mark) = inside.split_at(offset);
        from_mark.starts_with(';') || !before.trim_end().ends_with(CONTINUATION)
    })
}

/// Each row has brackets of its own, with only punctuation between them.
fn split_nested(inside: &str) -> Result<Vec<&str>> {
    let is_punctuation = |text: &str| {
        text.chars()
            .all(|c| c.is_whitespace() || c == ',' || c == ';')
    };
    let mut rows = Vec::new();
    for piece in inside.split(']').filter(|piece| !is_punctuation(piece)) {
        match piece.split_once('[') {
            Some((before, row)) if is_punctuation(before) && !row.contains('[') => rows.push(row),
            _ => bail!(
                "'{}' is not a row: write [[1, 2], [3, 4]] or [1 2; 3 4]",
                clip(piece.trim(), LONGEST_QUOTED_WORD)
            ),
        }
    }
    Ok(rows)
}
