//! Turns a terminal screen into marks. Dots, bars and rules are bars of ink, so they need none of the reader's fonts.

use std::collections::BTreeSet;

use vt100::{Color, Screen};

pub const CELL_WIDTH: u16 = 10;
pub const CELL_HEIGHT: u16 = 20;
pub const PAPER: &str = "#15171c";
const BASELINE: u16 = 15;

/// A filled rectangle. The fields' order sorts bars as a pen would draw them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bar {
    pub ink: String,
    pub height: u16,
    pub top: u16,
    pub left: u16,
    pub width: u16,
}

/// Letters of one style in neighbouring cells.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Text {
    pub ink: String,
    pub bold: bool,
    pub baseline: u16,
    pub left: u16,
    pub letters: String,
}

impl Text {
    pub fn width(&self) -> u16 {
        self.letters.chars().count() as u16 * CELL_WIDTH
    }

    /// Takes in the next letter of the row, if it fits. Symbols stay alone, since a fallback font may be wider.
    fn absorb(&mut self, next: &Text) -> bool {
        let gap = usize::from((next.left - self.left - self.width()) / CELL_WIDTH);
        let same_style = self.ink == next.ink && self.bold == next.bold;
        let fits =
            same_style && gap <= LONGEST_GAP && self.letters.is_ascii() && next.letters.is_ascii();
        if fits {
            self.letters += &" ".repeat(gap);
            self.letters += &next.letters;
        }
        fits
    }
}

/// The most blank cells within one text.
const LONGEST_GAP: usize = 8;

/// Everything on one screen.
#[derive(Default)]
pub struct Marks {
    pub backgrounds: BTreeSet<Bar>,
    pub shapes: BTreeSet<Bar>,
    pub texts: BTreeSet<Text>,
}

impl Marks {
    pub fn of(screen: &Screen, columns: u16, rows: u16) -> Self {
        let mut marks = Self::default();
        for row in 0..rows {
            marks.add_row(screen, row, columns);
        }
        marks
    }

    fn add_row(&mut self, screen: &Screen, row: u16, columns: u16) {
        let mut texts = Vec::<Text>::new();
        for column in 0..columns {
            let Some(cell) = screen.cell(row, column) else {
                continue;
            };
            let x = column * CELL_WIDTH;
            let y = row * CELL_HEIGHT;
            let mut ink = hex(cell.fgcolor());
            let mut background = (cell.bgcolor() != Color::Default).then(|| hex(cell.bgcolor()));
            if cell.inverse() {
                let paper = background.unwrap_or(PAPER.to_owned());
                background = Some(ink);
                ink = paper;
            }
            if let Some(colour) = background {
                let whole_cell = rectangle(0, 0, CELL_WIDTH, CELL_HEIGHT);
                self.backgrounds.insert(whole_cell.at(x, y, &colour));
            }
            let symbol = cell.contents().chars().next().unwrap_or(' ');
            let parts = rectangles(symbol);
            self.shapes
                .extend(parts.iter().map(|part| part.at(x, y, &ink)));
            if parts.is_empty() && symbol != ' ' {
                let letter = Text {
                    ink,
                    bold: cell.bold(),
                    baseline: y + BASELINE,
                    left: x,
                    letters: symbol.to_string(),
                };
                if !texts.last_mut().is_some_and(|text| text.absorb(&letter)) {
                    texts.push(letter);
                }
            }
        }
        self.texts.extend(texts);
    }
}

/// A rectangle within a cell.
struct Rectangle {
    left: u16,
    top: u16,
    width: u16,
    height: u16,
}

impl Rectangle {
    /// Places the rectangle in the cell whose corner is at (x, y).
    fn at(&self, x: u16, y: u16, ink: &str) -> Bar {
        Bar {
            ink: ink.to_owned(),
            height: self.height,
            top: y + self.top,
            left: x + self.left,
            width: self.width,
        }
    }
}

const fn rectangle(left: u16, top: u16, width: u16, height: u16) -> Rectangle {
    Rectangle {
        left,
        top,
        width,
        height,
    }
}

/// The four arms of a rule, each with the symbols that have it: down, up, right and left.
const ARMS: [(&str, Rectangle); 4] = [
    ("┤├┬┼┌┐", rectangle(4, 10, 1, 10)),
    ("┤├┴┼└┘", rectangle(4, 0, 1, 10)),
    ("├┬┴┼┌└", rectangle(4, 10, 6, 1)),
    ("┤┬┴┼┐┘", rectangle(0, 10, 5, 1)),
];

/// The column and row of the dot for each bit of a braille symbol.
const BRAILLE_DOTS: [(u16, u16); 8] = [
    (0, 0),
    (0, 1),
    (0, 2),
    (1, 0),
    (1, 1),
    (1, 2),
    (0, 3),
    (1, 3),
];

/// Returns the rectangles that draw a symbol, or none if a font must draw it.
fn rectangles(symbol: char) -> Vec<Rectangle> {
    let mut parts = Vec::new();
    match symbol {
        '\u{2800}'..='\u{28ff}' => {
            for (bit, (column, row)) in BRAILLE_DOTS.into_iter().enumerate() {
                if u32::from(symbol) & (1 << bit) != 0 {
                    parts.push(rectangle(1 + 5 * column, 1 + 5 * row, 3, 3));
                }
            }
        }
        '▁'..='█' => {
            let eighths = symbol as u16 - '▁' as u16 + 1;
            let height = eighths * CELL_HEIGHT / 8;
            parts.push(rectangle(0, CELL_HEIGHT - height, CELL_WIDTH, height));
        }
        '▀' => parts.push(rectangle(0, 0, CELL_WIDTH, CELL_HEIGHT / 2)),
        '│' => parts.push(rectangle(4, 0, 1, CELL_HEIGHT)),
        '┄' => parts.push(rectangle(2, 10, 6, 1)),
        '─' => parts.push(rectangle(0, 10, CELL_WIDTH, 1)),
        _ => {
            for (symbols, arm) in ARMS {
                if symbols.contains(symbol) {
                    parts.push(arm);
                }
            }
        }
    }
    parts
}

/// Returns an indexed colour as xterm shows it: a 6×6×6 cube from 16 on, and greys from 232 on.
fn hex(colour: Color) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Idx(index @ 16..=231) => [36, 6, 1].map(|unit| level((index - 16) / unit % 6)),
        Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        _ => [0xdd; 3],
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
