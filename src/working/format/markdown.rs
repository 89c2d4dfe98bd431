//! GitHub's Markdown. Formulas stand in `math` blocks, where no character is taken for markup.

use super::linear::plain;
use super::tex_words::Reader;
use super::{columns, tex_math, text};
use crate::working::document::{Block, Table, Working};
use crate::working::math::{Cell, Mark, Math};

const MARKUP: &str = r"\`*_[]|$~#@";
/// GitHub stops typesetting a page's formulas after about 2,000 opening braces.
const MOST_BRACES: usize = 1900;
/// Plain text of this width needs no scrolling there.
const PLAIN_WIDTH: usize = 100;

pub fn document(working: &Working, caption: &str) -> String {
    let mut paragraphs = vec![format!("# {}", escaped(&working.title)), escaped(caption)];
    let mut braces = 0;
    for step in &working.steps {
        if let Some(section) = &step.section {
            paragraphs.push(format!("## {}", escaped(section)));
        }
        paragraphs.push(escaped(&plain(&step.text)));
        for block in &step.blocks {
            paragraphs.push(match block {
                Block::Formula(math) => {
                    let formula = tex_math::formula(&math.tokens, Reader::Browser);
                    braces += formula.matches('{').count();
                    if braces <= MOST_BRACES {
                        format!("```math\n{formula}\n```")
                    } else {
                        as_plain_text(math)
                    }
                }
                Block::Table(table) => pipe_table(table),
            });
        }
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n") + "\n"
}

/// An indented block has no fence that a name could close.
fn as_plain_text(math: &Math) -> String {
    let lines = text::math_lines(math, PLAIN_WIDTH).into_iter();
    lines
        .map(|line| format!("    {line}"))
        .collect::<Vec<_>>()
        .join("\n")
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
