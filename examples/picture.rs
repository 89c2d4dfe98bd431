//! Makes the README's picture from the real dashboard:
//! `cargo build --release && cargo run --example picture > docs/dashboard.svg`.

use std::error::Error;
use std::io::{Read, Write};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use vt100::{Cell, Color, Parser, Screen};

const COLUMNS: u16 = 120;
const ROWS: u16 = 36;
const CELL: (u16, u16) = (10, 20);
const PAPER: &str = "#15171c";
/// The race is stopped at this iteration, where SOR is well on its way and CG is done.
const ITERATIONS: usize = 96;

fn main() -> Result<(), Box<dyn Error>> {
    let pty = native_pty_system().openpty(PtySize {
        rows: ROWS,
        cols: COLUMNS,
        ..PtySize::default()
    })?;
    let mut command = CommandBuilder::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/target/release/residuum"
    ));
    command.args(["--theme", "dark", "--glyphs", "braille", "--pace", "0.001"]);
    let mut child = pty.slave.spawn_command(command)?;
    drop(pty.slave);
    let (mut reader, mut keys) = (pty.master.try_clone_reader()?, pty.master.take_writer()?);
    let mut parser = Parser::new(ROWS.try_into()?, COLUMNS.try_into()?, 0);
    let mut wait_for = |text: &str| {
        let mut bytes = [0; 1 << 16];
        while !parser.screen().contents().contains(text) {
            match reader.read(&mut bytes)? {
                0 => {
                    return Err(std::io::Error::other(format!(
                        "the dashboard ended before showing '{text}'"
                    )));
                }
                length => parser.process(&bytes[..length]),
            }
        }
        Ok(())
    };
    wait_for("× max-iterations")?;
    keys.write_all(".".repeat(ITERATIONS).as_bytes())?;
    wait_for(&format!("paused       {ITERATIONS}"))?;
    keys.write_all(b" ")?;
    wait_for("space pause")?;
    child.kill()?;
    println!("{}", svg(parser.screen()));
    Ok(())
}

fn svg(screen: &Screen) -> String {
    let places = (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column)));
    let cells: String = places
        .filter_map(|(row, column)| {
            Some(shapes(
                screen.cell(row, column)?,
                column * CELL.0,
                row * CELL.1,
            ))
        })
        .collect();
    let (width, height) = (COLUMNS * CELL.0 + 20, ROWS * CELL.1 + 20);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-10 -10 {width} {height}' font-size='16' text-anchor='middle' \
         font-family='DejaVu Sans Mono,Menlo,Consolas,monospace'>\
         <rect x='-10' y='-10' width='{width}' height='{height}' rx='8' fill='{PAPER}'/>\n{cells}</svg>"
    )
}

/// Dots, bars and rules are drawn as rectangles, so that the picture does not depend on the reader's fonts for them.
fn shapes(cell: &Cell, x: u16, y: u16) -> String {
    let (ink, symbol) = (
        colour(cell.fgcolor()),
        cell.contents().chars().next().unwrap_or(' '),
    );
    let boxes = |fill: &str, boxes: &[[u16; 4]]| {
        let path: String = boxes
            .iter()
            .map(|[left, top, width, height]| {
                format!("M{} {}h{width}v{height}h-{width}z", x + left, y + top)
            })
            .collect();
        format!("<path fill='{fill}' d='{path}'/>")
    };
    let (background, ink) = if cell.inverse() {
        (boxes(&ink, &[[0, 0, CELL.0, CELL.1]]), PAPER)
    } else {
        (String::new(), ink.as_str())
    };
    let arms = [
        ("│┤┬┌┐", [4, 10, 1, 10]),
        ("│┤└┘", [4, 0, 1, 10]),
        ("─┬┌└", [4, 10, 6, 1]),
        ("─┬┤┐┘", [0, 10, 5, 1]),
    ];
    let rules: Vec<[u16; 4]> = arms
        .iter()
        .filter(|arm| arm.0.contains(symbol))
        .map(|arm| arm.1)
        .collect();
    let dots = [
        [0, 0],
        [0, 1],
        [0, 2],
        [1, 0],
        [1, 1],
        [1, 2],
        [0, 3],
        [1, 3],
    ]
    .into_iter()
    .zip(0..);
    background
        + &match u32::from(symbol) {
            0x20 => String::new(),
            code @ 0x2800..=0x28ff => {
                let lit = dots
                    .filter(|(_, bit)| code >> bit & 1 == 1)
                    .map(|([across, down], _)| [1 + 5 * across, 1 + 5 * down, 3, 3]);
                boxes(ink, &lit.collect::<Vec<_>>())
            }
            code @ 0x2581..=0x2588 => {
                let height = (code - 0x2580) as u16 * CELL.1 / 8;
                boxes(ink, &[[0, CELL.1 - height, CELL.0, height]])
            }
            _ if !rules.is_empty() => boxes(ink, &rules),
            code => {
                let weight = if cell.bold() {
                    " font-weight='bold'"
                } else {
                    ""
                };
                format!(
                    "<text x='{}' y='{}' fill='{ink}'{weight}>&#{code};</text>",
                    x + CELL.0 / 2,
                    y + 15
                )
            }
        }
}

fn colour(colour: Color) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Idx(index @ 16..=231) => [36, 6, 1].map(|unit| level((index - 16) / unit % 6)),
        Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        _ => [0xdd; 3],
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
