//! GitHub's Markdown. Formulas stand in `math` blocks, where no character is taken for markup.

use super::columns;
use super::linear::plain;
use super::tex_math;
use super::tex_words::Reader;
use crate::working::document::{Block, Table, Working};
use crate::working::math::{Cell, Mark};

const MARKUP: &str = r"\`*_[]|$~#@";

pub fn document(working: &Working, caption: &str) -> String {
    let mut paragraphs = vec![format!("# {}", escaped(&working.title)), escaped(caption)];
    for step in &working.steps {
        if let Some(section) = &step.section {
            paragraphs.push(format!("## {}", escaped(section)));
        }
        paragraphs.push(escaped(&plain(&step.text)));
        for block in &step.blocks {
            paragraphs.push(match block {
                Block::Formula(math) => {
                    let formula = tex_math::formula(&math.tokens, Reader::Browser);
                    format!("```math\n{formula}\n```")
                }
                Block::Table(table) => pipe_table(table),
            });
        }
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n") + "\n"
}

fn pipe_table(table: &Table) -> String {
    let rows = columns::with_headings(table);
    let mut lines = Vec::new();
    for row in &rows {
        let cells: Vec<String> = row.iter().map(cell).collect();
        lines.push(format!("| {} |", cells.join(" | ")));
    }
    lines.insert(1, format!("|{}", " ---: |".repeat(rows[0].len())));
    lines.join("\n")
}

fn cell(cell: &Cell) -> String {
    let text = escaped(&plain(&cell.content));
    if cell.mark == Mark::Plain || text.is_empty() {
        text
    } else {
        format!("**{text}**")
    }
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if MARKUP.contains(c) => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}
