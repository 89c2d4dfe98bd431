//! The command line. Each command has a module with its `Arguments` and a `run` function.

mod analyze;
mod completions;
mod dashboard;
mod exit;
mod export;
mod lesson;
mod list;
mod options;
mod parser;
mod print;
mod progress;
mod report;
mod scale;
mod session;
mod solve;
mod sweep;
mod table;
mod wording;

use std::process::ExitCode;

use clap::CommandFactory;
use exit::Exit;
use parser::{Cli, Command};

use crate::error::{Error, Result};

/// Runs the `residuum` command with this process's arguments.
pub fn run_command_line() -> ExitCode {
    let exit = Cli::read().and_then(dispatch).unwrap_or_else(|error| {
        print::to_stderr("error", &error.worded(wording::wording));
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

fn dispatch(cli: Cli) -> Result<Exit> {
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global();
        pool.map_err(|error| Error::new(format!("cannot start {threads} threads: {error}")))?;
    }
    match cli.command {
        None => dashboard::run(cli.dashboard),
        Some(Command::List(args)) => list::run(&args),
        Some(Command::Solve(args)) => solve::run(&args),
        Some(Command::Analyze(args)) => analyze::run(&args),
        Some(Command::Sweep(args)) => sweep::run(&args),
        Some(Command::Scale(args)) => scale::run(&args),
        Some(Command::Export(args)) => export::run(&args),
        Some(Command::Completions { shell }) => completions::run(shell, Cli::command()),
        Some(Command::Lesson(args)) => lesson::run(&args),
    }
}
