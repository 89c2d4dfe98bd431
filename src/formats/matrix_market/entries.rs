//! The entries of a Matrix Market file, which are parsed in parallel.

use rayon::prelude::*;

use super::header::{Header, data_lines};
use crate::error::{Result, bail};
use crate::formats::contents::{Symmetry, is_stored};
use crate::formats::decode::line_of;
use crate::formats::number::{LONGEST_QUOTED_LINE, LONGEST_QUOTED_WORD, parse_number};
use crate::linalg::Triplet;
use crate::text::{clip, count};

/// About how much text one thread parses at a time.
const BLOCK_BYTES: usize = 1 << 20;

/// Returns the entries in `body`, block by block. It is a slice of `text`, which gives line numbers.
/// The values of an array all have position (0, 0) until `place_array_values` is called. A complex
/// value makes two entries in turn, until `take_imaginary` is called.
pub fn parse(header: &Header, body: &str, text: &str) -> Result<Vec<Vec<Triplet>>> {
    let blocks = split_into_blocks(body);
    // A small file is not worth starting the threads for.
    if let [only] = blocks[..] {
        return Ok(vec![parse_block(header, only, text)?]);
    }
    // Every block is parsed before any error is returned, so that it is the file's first error.
    let parsed: Vec<Result<Vec<Triplet>>> = blocks
        .par_iter()
        .map(|block| parse_block(header, block, text))
        .collect();
    parsed.into_iter().collect()
}

/// Cuts text into blocks of whole lines.
fn split_into_blocks(mut rest: &str) -> Vec<&str> {
    let mut blocks = Vec::new();
    while let Some(beyond) = rest.as_bytes().get(BLOCK_BYTES..)
        && let Some(newline) = memchr::memchr(b'\n', beyond)
    {
        let (block, after) = rest.split_at(BLOCK_BYTES + newline + 1);
        blocks.push(block);
        rest = after;
    }
    blocks.push(rest);
    blocks
}

fn parse_block(header: &Header, block: &str, text: &str) -> Result<Vec<Triplet>> {
    let lines = memchr::memchr_iter(b'\n', block.as_bytes()).count();
    let mut entries = Vec::with_capacity(lines.min(header.declared_entries));
    let lists_triplets =
        !(header.is_array || header.is_pattern || header.is_vector || header.is_complex);
    let mut rest = block;
    while !rest.is_empty() {
        if lists_triplets && let Some((entry, length)) = parse_tidy_line(header, rest.as_bytes()) {
            entries.push(entry);
            rest = &rest[length..];
            continue;
        }
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        if let Some(data) = data_lines(line).next() {
            parse_line(header, data, &mut entries)
                .map_err(|error| error.at(line_of(text, data)))?;
        }
        rest = after;
    }
    Ok(entries)
}

/// The fast path. Returns the entry and the length of a valid line `i j value` with single spaces,
/// or `None` for anything else, which is left to `parse_line`.
#[inline]
fn parse_tidy_line(header: &Header, bytes: &[u8]) -> Option<(Triplet, usize)> {
    let mut offset = 0;
    let row = parse_tidy_index(bytes, &mut offset, header.rows)?;
    let column = parse_tidy_index(bytes, &mut offset, header.columns)?;
    let (value, value_length) = fast_float2::parse_partial::<f64, _>(&bytes[offset..]).ok()?;
    offset += value_length;
    let line_end_length = match bytes[offset..] {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => return None,
    };
    value
        .is_finite()
        .then_some(((row, column, value), offset + line_end_length))
}

/// Reads an index from 1 to `largest` and the space after it, and returns the index counted from 0.
#[inline]
fn parse_tidy_index(bytes: &[u8], offset: &mut usize, largest: usize) -> Option<u32> {
    let mut index = 0;
    while let digit @ b'0'..=b'9' = *bytes.get(*offset)? {
        // The cap keeps a long run of digits from overflowing.
        index = (index * 10 + usize::from(digit - b'0')).min(largest + 1);
        *offset += 1;
    }
    if bytes[*offset] != b' ' || !(1..=largest).contains(&index) {
        return None;
    }
    *offset += 1;
    Some((index - 1) as u32)
}

/// Adds the entries of any line of data, or says what is wrong with it.
fn parse_line(header: &Header, line: &str, entries: &mut Vec<Triplet>) -> Result<()> {
    let mut words = line.split_whitespace();
    if header.is_array {
        if !words.clone().count().is_multiple_of(header.parts()) {
            bail!(
                "expected 'real imaginary', found '{}'",
                clip(line, LONGEST_QUOTED_LINE)
            );
        }
        for word in words {
            entries.push((0, 0, parse_number(word)?));
        }
        return Ok(());
    }
    let fields: &[&str] = match (header.is_vector, header.is_pattern) {
        (false, false) if header.is_complex => &["row", "column", "real", "imaginary"],
        (true, false) if header.is_complex => &["row", "real", "imaginary"],
        (false, false) => &["row", "column", "value"],
        (false, true) => &["row", "column"],
        (true, false) => &["row", "value"],
        (true, true) => &["row"],
    };
    if words.clone().count() != fields.len() {
        bail!(
            "expected '{}', found '{}'",
            fields.join(" "),
            clip(line, LONGEST_QUOTED_LINE)
        );
    }
    let mut next_word = || words.next().unwrap_or_default();
    let row = parse_index(next_word(), "row", header.rows)?;
    let column = if header.is_vector {
        0
    } else {
        parse_index(next_word(), "column", header.columns)?
    };
    let value = if header.is_pattern {
        1.0
    } else {
        parse_number(next_word())?
    };
    entries.push((row, column, value));
    if header.is_complex {
        entries.push((row, column, parse_number(next_word())?));
    }
    Ok(())
}

/// Reads an index from 1 to `largest`, which may be written like `3.0`, and returns it counted from 0.
fn parse_index(word: &str, what: &str, largest: usize) -> Result<u32> {
    match word.parse::<f64>() {
        Ok(0.0) => bail!(
            "the {what} index is 0, but Matrix Market counts from 1: add 1 to a 0-based file's indices"
        ),
        Ok(index) if index.fract() == 0.0 && (1.0..=largest as f64).contains(&index) => {
            Ok(index as u32 - 1)
        }
        _ => bail!(
            "the {what} index '{}' is not a whole number from 1 to {}",
            clip(word, LONGEST_QUOTED_WORD),
            count(largest)
        ),
    }
}

/// Moves every second entry of a complex file, which is an imaginary part, out of `blocks`.
pub fn take_imaginary(blocks: &mut [Vec<Triplet>]) -> Vec<Triplet> {
    let mut imaginary = Vec::new();
    for block in blocks {
        imaginary.extend(block.iter().skip(1).step_by(2));
        *block = block.iter().step_by(2).copied().collect();
    }
    imaginary
}

/// Gives the values of an array their positions, and drops the zeros. An array runs down its
/// columns, and a symmetric one holds only the lower triangle.
pub fn place_array_values(header: &Header, blocks: &mut [Vec<Triplet>]) {
    let first_row = |column: u32| match header.symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric | Symmetry::Hermitian => column,
        Symmetry::Skew => column + 1,
    };
    let positions = (0..header.columns as u32)
        .flat_map(|j| (first_row(j)..header.rows as u32).map(move |i| (i, j)));
    for ((row, column, _), (i, j)) in blocks.iter_mut().flatten().zip(positions) {
        *row = i;
        *column = j;
    }
    for block in blocks {
        block.retain(|&(_, _, value)| is_stored(value));
    }
}
