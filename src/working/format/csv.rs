//! The tables of a working, and its results if no table holds them, with a blank line between them.

use super::columns;
use super::json::result;
use super::linear::plain;
use crate::formats::results::text_field;
use crate::working::document::{Block, Table, Working};
use crate::working::math::{Cell, Token};

type Records = Vec<Vec<String>>;

pub fn document(working: &Working) -> String {
    let mut tables = Vec::new();
    for block in working.steps.iter().flat_map(|step| &step.blocks) {
        if let Block::Table(table) = block {
            tables.push(table_records(table));
        }
    }
    let found = &working.result;
    let has_extras = found.determinant.is_some()
        || found.inverse.is_some()
        || !found.matrices.is_empty()
        || !found.numbers.is_empty();
    if tables.is_empty() || has_extras {
        tables.push(result_records(working));
    }
    let written: Vec<String> = tables.iter().map(write).collect();
    written.join("\n")
}

fn table_records(table: &Table) -> Records {
    let record = |row: &[Cell]| row.iter().map(field).collect();
    columns::with_headings(table)
        .iter()
        .map(|row| record(row))
        .collect()
}

fn field(cell: &Cell) -> String {
    let text = plain(&cell.content);
    match cell.content.tokens.as_slice() {
        [Token::Number(number)] => number.in_full(),
        [Token::Rounded(_)] => text,
        _ => text_field(&text),
    }
}

/// Returns a record for each number, vector and row of a matrix, headed by its key in JSON.
fn result_records(working: &Working) -> Records {
    let mut records = Records::new();
    for (key, value) in result(&working.result) {
        let rows = match value.as_array() {
            Some(rows) if rows.iter().all(|row| row.is_array()) => rows.clone(),
            _ => vec![value],
        };
        for row in rows {
            let entries = row.as_array().cloned().unwrap_or_else(|| vec![row]);
            let mut record = vec![key.clone()];
            record.extend(
                entries
                    .iter()
                    .map(|entry| entry.to_string().replace('"', "")),
            );
            records.push(record);
        }
    }
    let length = records.iter().map(Vec::len).max().unwrap_or(1);
    let mut headings = vec!["result".to_owned()];
    headings.extend((1..length).map(|column| column.to_string()));
    records.insert(0, headings);
    for record in &mut records {
        record.resize(length, String::new());
    }
    records
}

fn write(records: &Records) -> String {
    records
        .iter()
        .map(|record| record.join(",") + "\n")
        .collect()
}
