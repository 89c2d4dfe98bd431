//! Opening the dashboard from a program.

use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::Algorithm;
use super::solver::check_tolerance;
use crate::error::{Result, bail};
use crate::run::Stopping;
use crate::system::System;
use crate::tui::{self, DEFAULT_FPS, Display, Glyphs, Opening, Pace, Palette, ProgramSystem};

/// Opens the dashboard on `system` with a race of `line_up`, and returns when the user quits. An empty line-up
/// stands for methods that suit the system. It needs the `cli` feature, which is on by default.
///
/// It takes over the terminal and the signals that end or stop a process. Afterwards those signals have their default
/// effect, so a program with handlers of its own for them should open it last. The program's panic hook is put back.
///
/// # Errors
/// If standard output is no terminal, or the tolerance is negative or not finite.
pub fn run_dashboard(system: &System, line_up: &[Algorithm], stopping: Stopping) -> Result<()> {
    check_tolerance(stopping)?;
    if !std::io::stdout().is_terminal() {
        bail!(Io, "the dashboard needs a terminal");
    }
    let display = Display {
        palette: Palette::Auto.resolved(),
        glyphs: Glyphs::Auto.resolved(),
        fps: DEFAULT_FPS,
        pace: Pace::Auto,
        byte_rate: tui::byte_rate(None),
    };
    let line_up = line_up
        .iter()
        .map(|algorithm| algorithm.spec.clone())
        .collect();
    let opening = Opening::Program(ProgramSystem::new(system), line_up, stopping);
    // The program gets its panic hook back even after a panic, and no hook can be set while one unwinds.
    let shown = catch_unwind(AssertUnwindSafe(|| tui::run(opening, display)));
    tui::give_process_back();
    shown.unwrap_or_else(|panic| resume_unwind(panic)).map(drop)
}
