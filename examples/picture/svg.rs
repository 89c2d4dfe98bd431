//! Draws a terminal screen as SVG. Dots, bars and rules are rectangles, so they need none of the reader's fonts.

use std::collections::BTreeMap;

use vt100::{Color, Screen};

const CELL_WIDTH: u16 = 10;
const CELL_HEIGHT: u16 = 20;
const BASELINE: u16 = 15;
const MARGIN: u16 = 10;
const PAPER: &str = "#15171c";

/// A rectangle within a cell.
struct Rectangle {
    left: u16,
    top: u16,
    width: u16,
    height: u16,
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
    ("│┤┬┌┐", rectangle(4, 10, 1, 10)),
    ("│┤└┘", rectangle(4, 0, 1, 10)),
    ("─┬┌└", rectangle(4, 10, 6, 1)),
    ("─┬┤┐┘", rectangle(0, 10, 5, 1)),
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

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TextStyle {
    baseline: u16,
    ink: String,
    bold: bool,
}

#[derive(Default)]
struct Text {
    centres: Vec<String>,
    letters: String,
}

/// One path for each colour, and one text for each style on a row, keep the file small.
pub fn draw(screen: &Screen, columns: u16, rows: u16) -> String {
    let mut backgrounds = BTreeMap::<String, String>::new();
    let mut shapes = BTreeMap::<String, String>::new();
    let mut texts = BTreeMap::<TextStyle, Text>::new();
    for row in 0..rows {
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
                *backgrounds.entry(colour).or_default() +=
                    &outline(&rectangle(0, 0, CELL_WIDTH, CELL_HEIGHT), x, y);
            }
            let symbol = cell.contents().chars().next().unwrap_or(' ');
            let parts = rectangles(symbol);
            for part in &parts {
                *shapes.entry(ink.clone()).or_default() += &outline(part, x, y);
            }
            if parts.is_empty() && symbol != ' ' {
                let style = TextStyle {
                    baseline: y + BASELINE,
                    ink,
                    bold: cell.bold(),
                };
                let text = texts.entry(style).or_default();
                text.centres.push((x + CELL_WIDTH / 2).to_string());
                text.letters.push(symbol);
            }
        }
    }

    let width = columns * CELL_WIDTH + 2 * MARGIN;
    let height = rows * CELL_HEIGHT + 2 * MARGIN;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-{MARGIN} -{MARGIN} {width} {height}' font-size='16' \
         text-anchor='middle' font-family='DejaVu Sans Mono,Menlo,Consolas,monospace' \
         style='font-variant-ligatures:none'>\n\
         <rect x='-{MARGIN}' y='-{MARGIN}' width='{width}' height='{height}' rx='8' fill='{PAPER}'/>\n"
    );
    for (colour, path) in backgrounds.iter().chain(&shapes) {
        svg += &format!("<path fill='{colour}' d='{path}'/>\n");
    }
    for (
        TextStyle {
            baseline,
            ink,
            bold,
        },
        text,
    ) in texts
    {
        let weight = if bold { " font-weight='bold'" } else { "" };
        let centres = text.centres.join(" ");
        let letters = text
            .letters
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        svg +=
            &format!("<text x='{centres}' y='{baseline}' fill='{ink}'{weight}>{letters}</text>\n");
    }
    svg + "</svg>\n"
}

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

/// Returns the path of a rectangle in the cell whose corner is at (x, y).
fn outline(part: &Rectangle, x: u16, y: u16) -> String {
    let Rectangle {
        left,
        top,
        width,
        height,
    } = part;
    format!("M{} {}h{width}v{height}h-{width}z", x + left, y + top)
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
