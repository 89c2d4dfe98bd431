//! Aligned text of a given width. A formula that is too wide is broken, and never rounded.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::columns;
use super::line::Line;
pub use super::linear::plain;
use super::linear::{Atom, atoms};
use crate::working::document::{Block, Step, Table, Working};
use crate::working::math::{Array, Cell, Mark, Math};

/// Longer lines of prose are hard to read, however wide the screen.
const WIDEST_PROSE: usize = 100;
/// Before a displayed formula, and again before its continuation.
const INDENT: usize = 2;
/// Between columns.
const GAP: usize = 2;
/// A bracket and a space on either side of a matrix.
const BRACKETS_WIDTH: usize = 4;

pub fn document(working: &Working, caption: &str, width: usize) -> String {
    let prose = |words: &str| sentence_lines(&Math::new().words(words), width);
    let mut lines = prose(&working.title);
    lines.extend(prose(caption));
    for step in &working.steps {
        lines.push(Line::default());
        if let Some(section) = &step.section {
            lines.extend(prose(section));
            lines.push(Line::of(&"─".repeat(section.width().min(width))));
        }
        lines.extend(step_lines(step, width));
    }
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// Returns the sentence of a step and then its formulas and tables.
pub fn step_lines(step: &Step, width: usize) -> Vec<Line> {
    let mut lines = sentence_lines(&step.text, width);
    let room = width.saturating_sub(INDENT);
    let mut follows_tall_block = false;
    for block in &step.blocks {
        let shown = match block {
            Block::Formula(math) => math_lines(math, room),
            Block::Table(table) => table_lines(table, room),
        };
        let is_tall = shown.len() > 1;
        if follows_tall_block || (is_tall && matches!(block, Block::Table(_))) {
            lines.push(Line::default());
        }
        follows_tall_block = is_tall;
        for line in shown {
            let mut indented = Line::of(&" ".repeat(INDENT));
            indented.append(&line);
            lines.push(indented);
        }
    }
    lines
}

/// Lays a formula out, breaking it before a relation where that is enough.
pub fn math_lines(math: &Math, width: usize) -> Vec<Line> {
    let atoms = atoms(math);
    let mut page = Page::new(width, INDENT);
    for (place, clause) in atoms.split(|atom| matches!(atom, Atom::Pause)).enumerate() {
        let words = words(clause);
        let needed: usize = words.iter().map(|word| 1 + tile_of(word).width()).sum();
        if place > 0 && page.row.width() + needed > width {
            page.end_row();
        }
        for word in words {
            page.add_word(word);
        }
    }
    page.finish()
}

fn sentence_lines(sentence: &Math, width: usize) -> Vec<Line> {
    let atoms = atoms(sentence);
    let mut page = Page::new(width.min(WIDEST_PROSE), 0);
    for word in words(&atoms) {
        page.add_word(word);
    }
    page.finish()
}

fn words<'a, 'm>(atoms: &'a [Atom<'m>]) -> Vec<&'a [Atom<'m>]> {
    let is_space = |atom: &Atom| matches!(atom, Atom::Space | Atom::Pause);
    atoms.split(is_space).collect()
}

/// A rectangle of text.
#[derive(Default)]
struct Tile {
    lines: Vec<Line>,
}

impl Tile {
    fn of(text: &str) -> Self {
        Self {
            lines: vec![Line::of(text)],
        }
    }

    fn width(&self) -> usize {
        self.lines.iter().map(Line::width).max().unwrap_or(0)
    }

    /// Puts `right` beside this, with their middle lines level.
    fn extend(&mut self, right: &Self) {
        let middle = |tile: &Self| tile.lines.len().saturating_sub(1) / 2;
        let width = self.width();
        for _ in middle(self)..middle(right) {
            self.lines.insert(0, Line::default());
        }
        let height = self.lines.len().max(right.lines.len());
        self.lines.resize(height, Line::default());
        let top = middle(self) - middle(right);
        for (line, addition) in self.lines[top..].iter_mut().zip(&right.lines) {
            line.pad_to(width);
            line.append(addition);
        }
    }
}

/// Fills rows with words.
struct Page {
    width: usize,
    /// Of every row but the first.
    indent: usize,
    lines: Vec<Line>,
    row: Tile,
}

impl Page {
    fn new(width: usize, indent: usize) -> Self {
        Self {
            width,
            indent,
            lines: Vec::new(),
            row: Tile::default(),
        }
    }

    fn add_word(&mut self, word: &[Atom]) {
        let tile = tile_of(word);
        if self.indent + tile.width() <= self.width {
            self.add(&tile, " ");
            return;
        }
        for (place, atom) in word.iter().enumerate() {
            match atom {
                Atom::Matrix(array) => self.add_matrix(array),
                _ => self.add(
                    &tile_of(&word[place..=place]),
                    if place == 0 { " " } else { "" },
                ),
            }
        }
    }

    fn add_matrix(&mut self, array: &Array) {
        let widths = columns::widths(&array.rows, cell_width);
        let frame = self.indent + BRACKETS_WIDTH + GAP * array.rules.len();
        let groups = columns::groups(&widths, GAP, self.width.saturating_sub(frame));
        if groups.len() == 1 {
            self.add(&matrix(array, 0..widths.len()), "");
            return;
        }
        for group in groups {
            self.end_row();
            self.add(&Tile::of(&columns::label(&group)), "");
            self.end_row();
            self.add(&matrix(array, group), "");
        }
        self.end_row();
    }

    fn add(&mut self, tile: &Tile, space: &str) {
        if self.row.width() + space.len() + tile.width() > self.width {
            self.end_row();
        }
        if !self.row.lines.is_empty() {
            self.row.extend(&Tile::of(space));
        } else if !self.lines.is_empty() {
            self.row = Tile::of(&" ".repeat(self.indent));
        }
        self.row.extend(tile);
    }

    fn end_row(&mut self) {
        for line in std::mem::take(&mut self.row).lines {
            self.lines.extend(line.folded(self.width));
        }
    }

    fn finish(mut self) -> Vec<Line> {
        self.end_row();
        self.lines
    }
}

fn tile_of(word: &[Atom]) -> Tile {
    let mut tile = Tile::default();
    for atom in word {
        tile.extend(&match atom {
            Atom::Text(text) => Tile::of(text),
            Atom::Matrix(array) => {
                let columns = array.rows.iter().map(Vec::len).max().unwrap_or(0);
                matrix(array, 0..columns)
            }
            Atom::Space | Atom::Pause => Tile::of(" "),
        });
    }
    tile
}

fn matrix(array: &Array, shown: Range<usize>) -> Tile {
    let widths = columns::widths(&array.rows, cell_width);
    let last = array.rows.len().saturating_sub(1);
    let mut tile = Tile::default();
    for (i, row) in array.rows.iter().enumerate() {
        let [left, right] = match i {
            _ if array.is_determinant => ["│ ", " │"],
            _ if last == 0 => ["[ ", " ]"],
            0 => ["⎡ ", " ⎤"],
            _ if i == last => ["⎣ ", " ⎦"],
            _ => ["⎢ ", " ⎥"],
        };
        let mut line = Line::of(left);
        for j in shown.clone() {
            let gap = match (j == shown.start, array.rules.contains(&j)) {
                (true, true) => "│ ",
                (true, false) => "",
                (false, true) => " │ ",
                (false, false) => "  ",
            };
            line.push(gap, Mark::Plain);
            push_cell(&mut line, row.get(j).unwrap_or(&Cell::default()), widths[j]);
        }
        line.push(right, Mark::Plain);
        tile.lines.push(line);
    }
    tile
}

pub fn table_lines(table: &Table, width: usize) -> Vec<Line> {
    let rows = columns::with_headings(table);
    let widths = columns::widths(&rows, cell_width);
    let mut lines = Vec::new();
    for part in columns::table_parts(&widths, GAP, width) {
        lines.extend((!lines.is_empty()).then(Line::default));
        for row in &rows {
            let mut line = Line::default();
            for &j in &part {
                line.push(&" ".repeat(if j == 0 { 0 } else { GAP }), Mark::Plain);
                push_cell(&mut line, &row[j], widths[j]);
            }
            lines.extend(line.folded(width));
        }
    }
    lines
}

fn cell_width(content: &Math) -> usize {
    plain(content).width()
}

fn push_cell(line: &mut Line, cell: &Cell, width: usize) {
    let text = plain(&cell.content);
    line.push(&" ".repeat(width - text.width()), Mark::Plain);
    line.push(&text, cell.mark);
}
