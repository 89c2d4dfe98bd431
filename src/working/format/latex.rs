//! A whole LaTeX document, for pdflatex with amsmath alone.

use super::columns;
use super::linear::RELATIONS;
use super::tex_math::{self, GAP, PAGE_WIDTH};
use super::tex_words::{Reader, in_text};
use crate::working::document::{Block, Table, Working};
use crate::working::math::{Cell, Math, Token};

/// A table is continued after this many rows, since TeX cannot break one across pages.
const ROWS_PER_PART: usize = 30;

/// The text block fits both A4 and letter paper.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath}
\setlength{\textwidth}{6.5in}
\setlength{\textheight}{9in}
\setlength{\oddsidemargin}{0in}
\setlength{\topmargin}{-0.5in}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\lineskip}{4pt}
\setlength{\lineskiplimit}{2pt}
\renewcommand{\arraystretch}{1.35}
\begin{document}
\raggedright
";

pub fn document(working: &Working, caption: &str) -> String {
    let mut paragraphs = vec![
        format!(r"\section*{{{}}}", in_text(&working.title)),
        in_text(caption),
    ];
    for step in &working.steps {
        if let Some(section) = &step.section {
            paragraphs.push(format!(r"\subsection*{{{}}}", in_text(section)));
        }
        paragraphs.push(running(&step.text, ""));
        for block in &step.blocks {
            match block {
                // A display cannot be broken across lines, whereas a paragraph can.
                Block::Formula(math) => paragraphs.push(format!(
                    r"\nopagebreak[3]\hangindent=3em \hspace*{{1.5em}}{}",
                    // A line that ended in a product would leave half a term to start the next.
                    running(math, r"\displaystyle ").replace(r"\cdot ", r"\cdot\nobreak ")
                )),
                Block::Table(table) => paragraphs.extend(tables(table)),
            }
        }
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    let body = paragraphs.join("\n\n");
    format!("{PREAMBLE}\n{body}\n\n\\end{{document}}\n")
}

/// Writes words as text, and what stands between them in math mode with the given style.
fn running(math: &Math, style: &str) -> String {
    let is_words = |token: &Token| matches!(token, Token::Words(_));
    let mut text = String::new();
    for run in math.tokens.chunk_by(|a, b| !is_words(a) && !is_words(b)) {
        if let [Token::Words(words)] = run {
            text += &in_text(words);
            continue;
        }
        // A relation is given its space only if something stands beside it.
        let anchor = |end: Option<&Token>| match end {
            Some(Token::Sign(sign)) if RELATIONS.contains(sign) => "{}",
            _ => "",
        };
        let formula = tex_math::formula(run, Reader::Pdflatex);
        let (start, end) = (anchor(run.first()), anchor(run.last()));
        text += &format!(r"\({style}{start}{formula}{end}\)");
    }
    text
}

/// Returns the table in parts that each fit on a page.
fn tables(table: &Table) -> Vec<String> {
    let rows = columns::with_headings(table);
    let widths = columns::widths(&rows, tex_math::width);
    let mut parts = Vec::new();
    for shown in columns::table_parts(&widths, GAP, PAGE_WIDTH) {
        let line = |row: &[Cell]| {
            let cell = |&j: &usize| tex_math::cell(&row[j], Reader::Pdflatex);
            let cells: Vec<String> = shown.iter().map(cell).collect();
            cells.join(" & ") + " \\\\\n"
        };
        for body in rows[1..].chunks(ROWS_PER_PART) {
            parts.push(format!(
                "\\hspace*{{1.5em}}\\(\\begin{{array}}{{{}}}\n{}\\hline\n{}\\end{{array}}\\)",
                "r".repeat(shown.len()),
                line(&rows[0]),
                body.iter().map(|row| line(row)).collect::<String>()
            ));
        }
    }
    parts
}
