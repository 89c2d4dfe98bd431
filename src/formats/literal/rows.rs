//! The rows of numbers inside the outer brackets of an array.

use super::row::{CONTINUATION, Notation, Row};
use super::source::Source;
use crate::error::{Error, Result, bail};
use crate::formats::number::LONGEST_QUOTED_WORD;
use crate::formats::script::split_where;
use crate::text::{clip, counted};

/// Returns at least one row, all of the same length. `inside` is a slice of the source's code.
pub fn parse(inside: &str, source: &Source) -> Result<Vec<Row>> {
    let notation = if inside.contains('[') {
        Notation::Nested
    } else {
        Notation::Flat
    };
    let row_texts = match notation {
        Notation::Flat => split_flat(inside),
        Notation::Nested => split_nested(inside).map_err(|error| source.locate(inside, error))?,
    };
    let mut rows: Vec<Row> = Vec::new();
    for text in row_texts {
        let at_row = |error: Error| {
            source.locate(
                text.trim_start(),
                error.at(format!("row {}", rows.len() + 1)),
            )
        };
        let row = Row::parse(text, notation).map_err(at_row)?;
        if row.values.is_empty() {
            continue;
        }
        if let Some(first) = rows.first()
            && first.values.len() != row.values.len()
        {
            let message = format!(
                "it has {}, but row 1 has {}",
                counted(row.values.len(), "value"),
                first.values.len()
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
