//! A working for scripts. Every calculated number is a string, so that none loses a digit.

use serde_json::{Map, Value, json};

use super::linear::plain;
use super::tex_math;
use super::tex_words::Reader;
use crate::working::document::{Block, Findings, Solutions, Step, Working};
use crate::working::math::{Cell, Token};
use crate::working::number::Number;

pub fn document(working: &Working) -> Value {
    let steps: Vec<Value> = working.steps.iter().map(step).collect();
    json!({"title": working.title, "steps": steps, "result": result(&working.result)})
}

fn step(step: &Step) -> Value {
    let blocks: Vec<Value> = step.blocks.iter().map(block).collect();
    json!({
        "section": step.section,
        "text": plain(&step.text),
        "blocks": blocks,
        "operations": step.operations,
        "failure": step.is_failure,
    })
}

fn block(block: &Block) -> Value {
    match block {
        Block::Formula(math) => json!({
            "formula": plain(math),
            "latex": tex_math::formula(&math.tokens, Reader::Browser),
        }),
        Block::Table(table) => {
            let headings: Vec<String> = table.headings.iter().map(plain).collect();
            let row = |row: &Vec<Cell>| row.iter().map(cell).collect();
            let rows: Vec<Value> = table.rows.iter().map(row).collect();
            json!({"headings": headings, "rows": rows})
        }
    }
}

fn cell(cell: &Cell) -> String {
    match cell.content.tokens.as_slice() {
        [Token::Number(number)] => number.in_full(),
        _ => plain(&cell.content),
    }
}

/// Returns the findings that apply, under their keys.
pub fn result(found: &Findings) -> Map<String, Value> {
    let from_one = |rows: &Vec<usize>| rows.iter().map(|row| (row + 1).to_string()).collect();
    let mut entries = vec![
        ("x", found.x.as_deref().map(vector)),
        ("second_x", found.second_x.as_deref().map(vector)),
        ("solutions", found.solutions.map(solutions)),
        ("rank", found.rank.map(Value::from)),
        ("null_space", found.null_space.as_deref().map(matrix)),
        ("L", found.lower.as_deref().map(matrix)),
        ("U", found.upper.as_deref().map(matrix)),
        ("permutation", found.permutation.as_ref().map(from_one)),
        ("determinant", found.determinant.as_ref().map(number)),
        ("inverse", found.inverse.as_deref().map(matrix)),
        ("iterates", found.iterates.as_deref().map(matrix)),
    ];
    for (key, rows) in &found.matrices {
        entries.push((key, Some(matrix(rows))));
    }
    for (key, values) in &found.vectors {
        entries.push((key, Some(vector(values))));
    }
    for (key, value) in &found.numbers {
        entries.push((key, Some(number(value))));
    }
    let applying = |(key, value): (&str, Option<Value>)| Some((key.to_owned(), value?));
    entries.into_iter().filter_map(applying).collect()
}

fn solutions(solutions: Solutions) -> Value {
    json!(match solutions {
        Solutions::One => "one",
        Solutions::Many => "many",
        Solutions::None => "none",
    })
}

fn number(number: &Number) -> Value {
    json!(number.in_full())
}

fn vector(entries: &[Number]) -> Value {
    entries.iter().map(number).collect()
}

fn matrix(rows: &[Vec<Number>]) -> Value {
    rows.iter().map(|row| vector(row)).collect()
}
