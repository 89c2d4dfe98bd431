//! Makes the manual's pictures from the real dashboard: `cargo build --release && cargo run --example picture`.
//!
//! `RESIDUUM` may name another binary. Each screen is also printed as text, to check the manual against.

mod svg;

use std::error::Error;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use vt100::Parser;

/// A screen counts as finished once nothing has been drawn for this long.
const QUIET: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(60);

enum Step {
    WaitFor(&'static str),
    Press(&'static str),
    /// Advances a paused race by this many iterations.
    Advance(usize),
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

use Step::{Advance, Press, WaitFor};

const PICTURES: [Picture; 5] = [
    // The race stops where SOR is well on its way and CG is done.
    Picture {
        file: "dashboard.svg",
        columns: 120,
        rows: 36,
        arguments: "--pace 0.001",
        steps: &[
            WaitFor("× max-iterations"),
            Advance(96),
            WaitFor("paused       96"),
            Press(" "),
            WaitFor("space pause"),
        ],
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
        let terminal = play(&binary, picture)?;
        println!("{}\n{}\n", picture.file, terminal.screen().contents());
        fs::write(
            project.join("docs").join(picture.file),
            svg::draw(terminal.screen(), picture.columns, picture.rows),
        )?;
    }
    Ok(())
}

/// Runs the dashboard through a picture's steps, and returns the terminal as it then looks.
fn play(binary: &Path, picture: &Picture) -> Result<Parser, Box<dyn Error>> {
    let size = PtySize {
        rows: picture.rows,
        cols: picture.columns,
        ..PtySize::default()
    };
    let pty = native_pty_system().openpty(size)?;
    let mut command = CommandBuilder::new(binary);
    command.args(picture.arguments.split(' '));
    command.args(["--theme", "dark", "--glyphs", "braille"]);
    let mut child = pty.slave.spawn_command(command)?;
    drop(pty.slave);
    let output = chunks_of(pty.master.try_clone_reader()?);
    let mut keyboard = pty.master.take_writer()?;
    let mut terminal = Parser::new(picture.rows.try_into()?, picture.columns.try_into()?, 0);
    for step in picture.steps {
        match step {
            Press(keys) => keyboard.write_all(keys.as_bytes())?,
            Advance(iterations) => keyboard.write_all(".".repeat(*iterations).as_bytes())?,
            WaitFor(text) => {
                while !terminal.screen().contents().contains(text) {
                    let Ok(bytes) = output.recv_timeout(PATIENCE) else {
                        return Err(format!("the dashboard never showed '{text}'").into());
                    };
                    terminal.process(&bytes);
                }
            }
        }
    }
    while let Ok(bytes) = output.recv_timeout(QUIET) {
        terminal.process(&bytes);
    }
    child.kill()?;
    Ok(terminal)
}

/// Reads on another thread, so that a wait can have a time limit.
fn chunks_of(mut reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut chunk = [0; 1 << 16];
        while let Ok(length @ 1..) = reader.read(&mut chunk) {
            if sender.send(chunk[..length].to_vec()).is_err() {
                break;
            }
        }
    });
    receiver
}
