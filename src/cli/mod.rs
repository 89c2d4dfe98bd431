//! The command line. Each command has a module with its `Arguments` and a `run` function.

mod analyze;
mod completions;
mod dashboard;
mod exit;
mod export;
mod files;
mod hints;
mod lesson;
mod list;
mod options;
mod parser;
mod petsc_options;
mod print;
mod progress;
mod report;
mod scale;
mod session;
mod signals;
mod solve;
mod steps;
mod sweep;
mod table;
mod tune;
mod wording;

use std::panic;
use std::process::ExitCode;

use clap::CommandFactory;
use exit::Exit;
use parser::{Cli, Command};

use crate::defect;
use crate::error::{Error, Result};
use crate::linalg::memory;

/// Runs the `residuum` command with this process's arguments.
pub fn run_command_line() -> ExitCode {
    memory::economise_address_space();
    let exit = run_to_exit(|| Cli::read().and_then(dispatch));
    signals::pass_on();
    ExitCode::from(exit as u8)
}

/// Runs a command, and reports its error or any panic.
fn run_to_exit(command: fn() -> Result<Exit>) -> Exit {
    defect::report_panics();
    let exit = match panic::catch_unwind(command) {
        Ok(Ok(exit)) => exit,
        Ok(Err(error)) => {
            print::to_stderr("error", &error.worded(wording::wording));
            Exit::BadInput
        }
        Err(_) => Exit::Bug,
    };
    crate::petsc::job::end_all_jobs();
    defect::print_deferred();
    if defect::has_panicked() {
        Exit::Bug
    } else {
        exit
    }
}

/// Starts the pool now if its size is given or the address space is limited. Otherwise it starts when
/// it is first needed.
fn start_threads(asked: Option<usize>) -> Result<()> {
    let affordable = memory::affordable_threads().map(|most| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        most.min(cores)
    });
    let Some(threads) = asked.or(affordable) else {
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global();
    pool.map_err(|error| Error::new(format!("cannot start {threads} threads: {error}")))?;
    // Once every thread has run, its stack and heap are mapped, and the checks of memory count them.
    rayon::broadcast(|_| ());
    Ok(())
}

fn dispatch(cli: Cli) -> Result<Exit> {
    start_threads(cli.threads.map(usize::from))?;
    match cli.command {
        None => dashboard::run(cli.dashboard),
        Some(Command::List(args)) => list::run(&args),
        Some(Command::Solve(args)) => solve::run(&args),
        Some(Command::Steps(args)) => steps::run(&args),
        Some(Command::Analyze(args)) => analyze::run(&args),
        Some(Command::Sweep(args)) => sweep::run(&args),
        Some(Command::Scale(args)) => scale::run(&args),
        Some(Command::Tune(args)) => tune::run(&args),
        Some(Command::Export(args)) => export::run(&args),
        Some(Command::Completions { shell }) => completions::run(shell, Cli::command()),
        Some(Command::Lesson(args)) => lesson::run(&args),
    }
}

#[cfg(test)]
mod tests;
