//! Tables, JSON and messages on the standard streams.

use std::io::{self, Write};

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::error::Result;
use crate::formats::io_error;
use crate::system::System;
use crate::text::{count, pad, printable};

/// A reader that has gone away, as `head` does, is no error.
pub fn to_stdout(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(io_error(error).at("cannot write the results"))
        }
        _ => Ok(()),
    }
}

pub fn to_stderr(kind: &str, message: &str) {
    // With stderr gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// Prints a command's result under a line on the system, or as JSON.
pub fn result(
    system: &System,
    warnings: &[String],
    json: bool,
    object: Value,
    text: &str,
) -> Result<()> {
    let assumed = if system.b_is_assumed {
        ", b = A·1 (so x* is all ones)"
    } else {
        ""
    };
    let text = format!(
        "{}: n = {}, nnz = {}{assumed}\n{text}",
        system.name,
        count(system.n()),
        count(system.a.nnz())
    );
    let names = (system.unknowns.len() == system.n()).then_some(&system.unknowns);
    let facts = json!({"name": system.name, "n": system.n(), "nnz": system.a.nnz(), "rhs_assumed": system.b_is_assumed, "unknowns": names});
    about(
        facts,
        &[&system.warnings, warnings].concat(),
        json,
        object,
        &text,
    )
}

/// Prints warnings to stderr, and to stdout either `text` or the keys of `object` after the two that every command has.
pub fn about(
    system: Value,
    warnings: &[String],
    json: bool,
    object: Value,
    text: &str,
) -> Result<()> {
    warnings
        .iter()
        .for_each(|warning| to_stderr("warning", warning));
    let mut whole = json!({"system": system, "warnings": warnings});
    if let (Value::Object(whole), Value::Object(more)) = (&mut whole, object) {
        whole.extend(more);
    }
    if json {
        to_stdout(&format!("{whole:#}\n"))
    } else {
        to_stdout(text)
    }
}

/// Aligned columns. `alignment` has a `<` or `>` for each.
pub fn table(alignment: &str, rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.width())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..alignment.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).zip(alignment.chars()).map(
                |((cell, &width), side)| match side {
                    '>' => format!("{}{cell}", " ".repeat(width - cell.width())),
                    _ => pad(cell, width),
                },
            );
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

pub fn headings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}
