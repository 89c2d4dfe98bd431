//! Makes the manual's pictures from the real dashboard: `cargo build --release && cargo run --release --example picture`.
//!
//! `RESIDUUM` may name another binary. Each screen is also printed as text, to check the manual against.

mod marks;
mod svg;

use std::error::Error;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, fs, mem, thread};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use vt100::Parser;

use marks::Marks;

/// A screen counts as finished once nothing has been drawn for this long.
const QUIET: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(60);
/// A recording plays this many times as fast as it was made. Fewer frames keep the file small.
const SPEED_UP: u32 = 2;
/// The dashboard ends each drawing by hiding the cursor.
const END_OF_DRAWING: &[u8] = b"\x1b[?25l";

enum Step {
    WaitFor(&'static str),
    Press(&'static str),
    /// Takes a frame at every tick of the clock until this text shows.
    RecordUntil(&'static str),
}

struct Picture {
    file: &'static str,
    columns: u16,
    rows: u16,
    arguments: &'static str,
    steps: &'static [Step],
}

const fn small(file: &'static str, arguments: &'static str, steps: &'static [Step]) -> Picture {
    Picture {
        file,
        columns: 80,
        rows: 24,
        arguments,
        steps,
    }
}

use Step::{Press, RecordUntil, WaitFor};

const PICTURES: [Picture; 5] = [
    Picture {
        file: "dashboard.svg",
        columns: 120,
        rows: 36,
        arguments: "",
        steps: &[WaitFor("Sparsity"), RecordUntil("finished")],
    },
    small("pictures/race.svg", "--pace max", &[WaitFor("finished")]),
    small(
        "pictures/lines.svg",
        "gs-converges --pace max",
        &[WaitFor("finished"), Press("2")],
    ),
    small(
        "pictures/why.svg",
        "gs-diverges --pace max",
        &[WaitFor("finished"), Press("4"), WaitFor("press a")],
    ),
    small(
        "pictures/steps.svg",
        "elimination --pace max",
        &[
            WaitFor("finished"),
            Press("3"),
            WaitFor("step 0 of"),
            Press("\x1b[C\x1b[C\x1b[C"),
            WaitFor("step 3 of"),
        ],
    ),
];

fn main() -> Result<(), Box<dyn Error>> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let binary =
        env::var_os("RESIDUUM").map_or(project.join("target/release/residuum"), PathBuf::from);
    for picture in &PICTURES {
        let frames = play(&binary, picture)?;
        fs::write(
            project.join("docs").join(picture.file),
            svg::draw(&frames, picture.columns, picture.rows),
        )?;
    }
    Ok(())
}

/// Runs the dashboard through a picture's steps, and returns the recorded frames and then the final screen.
fn play(binary: &Path, picture: &Picture) -> Result<Vec<Marks>, Box<dyn Error>> {
    let size = PtySize {
        rows: picture.rows,
        cols: picture.columns,
        ..PtySize::default()
    };
    let pty = native_pty_system().openpty(size)?;
    let mut command = CommandBuilder::new(binary);
    command.args(picture.arguments.split_whitespace());
    command.args(["--theme", "dark", "--glyphs", "braille"]);
    let mut child = pty.slave.spawn_command(command)?;
    drop(pty.slave);
    let output = drawings_of(pty.master.try_clone_reader()?);
    let mut keyboard = pty.master.take_writer()?;
    let mut terminal = Parser::new(picture.rows.try_into()?, picture.columns.try_into()?, 0);
    let frame_of = |terminal: &Parser| Marks::of(terminal.screen(), picture.columns, picture.rows);
    let mut frames = Vec::new();
    for step in picture.steps {
        match step {
            Press(keys) => keyboard.write_all(keys.as_bytes())?,
            WaitFor(text) | RecordUntil(text) => {
                let mut next_tick = Instant::now();
                while !terminal.screen().contents().contains(text) {
                    let Ok(bytes) = output.recv_timeout(PATIENCE) else {
                        let screen = terminal.screen().contents();
                        return Err(
                            format!("the dashboard never showed '{text}':\n{screen}").into()
                        );
                    };
                    while matches!(step, RecordUntil(_)) && next_tick <= Instant::now() {
                        frames.push(frame_of(&terminal));
                        next_tick += SPEED_UP * svg::FRAME_TIME;
                    }
                    terminal.process(&bytes);
                }
            }
        }
    }
    while let Ok(bytes) = output.recv_timeout(QUIET) {
        terminal.process(&bytes);
    }
    child.kill()?;
    println!("{}\n{}\n", picture.file, terminal.screen().contents());
    frames.push(frame_of(&terminal));
    Ok(frames)
}

/// Reads whole drawings, so that no frame is torn, and on another thread, so that a wait can have a time limit.
fn drawings_of(reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut reader = BufReader::new(reader);
        let last_byte = END_OF_DRAWING[END_OF_DRAWING.len() - 1];
        let mut drawing = Vec::new();
        while let Ok(1..) = reader.read_until(last_byte, &mut drawing) {
            if drawing.ends_with(END_OF_DRAWING) && sender.send(mem::take(&mut drawing)).is_err() {
                break;
            }
        }
    });
    receiver
}
