//! The Matrix Market exchange format.

mod header;

use std::io::{self, Write};

use header::{Header, Symmetry, data_lines};
use rayon::prelude::*;

use super::decode::line_of;
use super::{Contents, parse_number};
use crate::error::{Error, Result, bail};
use crate::linalg::{Matrix, Triplet};
use crate::text::{clip, count, exact};

/// Text that one thread parses at a time.
const BLOCK_BYTES: usize = 1 << 20;

/// The text from the banner on, if this is a Matrix Market file or a damaged one. A title may come first.
pub fn find_banner(text: &str) -> Option<&str> {
    let is_banner = |line: &&str| {
        line.trim_start_matches(|c: char| c == '%' || c.is_whitespace())
            .get(..12)
            .is_some_and(|word| word.eq_ignore_ascii_case("matrixmarket"))
    };
    let opening = || text.lines().filter(|line| !line.trim().is_empty()).take(20);
    let is_damaged = |line: &&str| {
        line.starts_with("%%")
            && ["coordinate", "array"]
                .iter()
                .any(|word| line.contains(word))
    };
    let line = opening()
        .find(is_banner)
        .or_else(|| opening().take(1).find(is_damaged))?;
    Some(&text[line.as_ptr().addr() - text.as_ptr().addr()..])
}

pub fn read(text: &str, from_banner: &str) -> Result<Contents> {
    let (header, body) = Header::read(text, from_banner)?;
    let parse = |block: &&str| {
        read_block(&header, block).map_err(|(line, error)| error.at(line_of(text, line)))
    };
    let blocks = blocks(body);
    let parsed: Vec<Result<Vec<Triplet>>> = if blocks.len() > 1 {
        blocks.par_iter().map(parse).collect()
    } else {
        blocks.iter().map(parse).collect()
    };
    let mut entries: Vec<Vec<Triplet>> = parsed.into_iter().collect::<Result<_>>()?;
    let place = |entry: usize| {
        let words = |line: &str| {
            if header.is_array {
                line.split_whitespace().count()
            } else {
                1
            }
        };
        let line = data_lines(body)
            .flat_map(|line| std::iter::repeat_n(line, words(line)))
            .nth(entry);
        line_of(text, line.unwrap_or(&text[text.trim_end().len()..]))
    };
    let (found, declared) = (entries.iter().map(Vec::len).sum::<usize>(), header.declared);
    if found != declared {
        let fault = if found < declared {
            "the file ends early"
        } else {
            "there are too many entries"
        };
        bail!(
            "{}: {fault}: it declares {} entries and has {}",
            place(declared),
            count(declared),
            count(found)
        );
    }
    if header.is_array {
        place_by_columns(&header, &mut entries);
    }
    let mut contents = Contents {
        rows: header.rows,
        columns: header.columns,
        entries,
        ..Contents::default()
    };
    if header.symmetry != Symmetry::General {
        let sign = if header.symmetry == Symmetry::Skew {
            -1.0
        } else {
            1.0
        };
        contents
            .mirror(sign)
            .map_err(|(entry, fault)| Error::new(fault).at(place(entry)))?;
    }
    if header.is_pattern {
        contents.warn_of_pattern();
    }
    Ok(contents)
}

fn blocks(mut body: &str) -> Vec<&str> {
    let mut blocks = Vec::new();
    while let Some(end) = body
        .as_bytes()
        .get(BLOCK_BYTES..)
        .and_then(|tail| memchr::memchr(b'\n', tail))
    {
        let (block, rest) = body.split_at(BLOCK_BYTES + end + 1);
        blocks.push(block);
        body = rest;
    }
    blocks.push(body);
    blocks
}

fn read_block<'a>(
    header: &Header,
    mut block: &'a str,
) -> std::result::Result<Vec<Triplet>, (&'a str, Error)> {
    let mut entries = Vec::with_capacity(
        memchr::memchr_iter(b'\n', block.as_bytes())
            .count()
            .min(header.declared),
    );
    let is_usual = !(header.is_array || header.is_pattern || header.is_vector);
    while !block.is_empty() {
        if is_usual && let Some((entry, length)) = plain_entry(header, block.as_bytes()) {
            entries.push(entry);
            block = &block[length..];
            continue;
        }
        let (line, rest) = block.split_once('\n').unwrap_or((block, ""));
        for line in data_lines(line) {
            read_line(header, line, &mut entries).map_err(|error| (line, error))?;
        }
        block = rest;
    }
    Ok(entries)
}

/// The fast path for a tidy `i j value` line, with its length. Anything else is left to `read_line`.
#[inline]
fn plain_entry(header: &Header, bytes: &[u8]) -> Option<(Triplet, usize)> {
    let mut at = 0;
    let mut index = |limit: usize| {
        let mut value = 0;
        while let digit @ b'0'..=b'9' = *bytes.get(at)? {
            value = (value * 10 + usize::from(digit - b'0')).min(limit + 1);
            at += 1;
        }
        at += 1;
        (bytes[at - 1] == b' ' && (1..=limit).contains(&value)).then(|| (value - 1) as u32)
    };
    let (row, column) = (index(header.rows)?, index(header.columns)?);
    let (value, length) = fast_float2::parse_partial::<f64, _>(&bytes[at..]).ok()?;
    let line_end = match bytes[at + length..] {
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => return None,
    };
    value
        .is_finite()
        .then_some(((row, column, value), at + length + line_end))
}

fn read_line(header: &Header, line: &str, entries: &mut Vec<Triplet>) -> Result<()> {
    let mut words = line.split_whitespace();
    if header.is_array {
        return words
            .try_for_each(|word| parse_number(word).map(|value| entries.push((0, 0, value))));
    }
    let parts = [
        Some("row"),
        (!header.is_vector).then_some("column"),
        (!header.is_pattern).then_some("value"),
    ];
    if words.clone().count() != parts.iter().flatten().count() {
        let parts: Vec<&str> = parts.into_iter().flatten().collect();
        bail!("expected '{}', found '{}'", parts.join(" "), clip(line, 40));
    }
    let mut index = |what: &str, limit: usize| {
        let word = words.next().unwrap_or_default();
        match word.parse::<f64>() {
            Ok(0.0) => {
                bail!(
                    "the {what} index is 0, but Matrix Market counts from 1: add 1 to a 0-based file's indices"
                )
            }
            Ok(at) if at.fract() == 0.0 && (1.0..=limit as f64).contains(&at) => Ok(at as u32 - 1),
            _ => bail!(
                "the {what} index '{}' is not a whole number from 1 to {}",
                clip(word, 30),
                count(limit)
            ),
        }
    };
    let row = index("row", header.rows)?;
    let column = if header.is_vector {
        0
    } else {
        index("column", header.columns)?
    };
    entries.push((row, column, words.next().map_or(Ok(1.0), parse_number)?));
    Ok(())
}

/// An array runs down its columns, and a symmetric one holds only the lower triangle.
fn place_by_columns(header: &Header, entries: &mut [Vec<Triplet>]) {
    let first_row = |column: u32| match header.symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    };
    let places = (0..header.columns as u32)
        .flat_map(|j| (first_row(j)..header.rows as u32).map(move |i| (i, j)));
    entries
        .iter_mut()
        .flatten()
        .zip(places)
        .for_each(|(entry, (i, j))| (entry.0, entry.1) = (i, j));
    entries
        .iter_mut()
        .for_each(|block| block.retain(|entry| entry.2.to_bits() != 0));
}

pub fn write_matrix(a: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate real general\n{} {} {}",
        a.n(),
        a.n(),
        a.nnz()
    )?;
    a.entries()
        .try_for_each(|(i, j, value)| writeln!(out, "{} {} {}", i + 1, j + 1, exact(value)))
}

pub fn write_vector(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "%%MatrixMarket matrix array real general\n{} 1",
        values.len()
    )?;
    values
        .iter()
        .try_for_each(|&value| writeln!(out, "{}", exact(value)))
}
