//! The `residuum` command.

use std::process::ExitCode;

fn main() -> color_eyre::Result<ExitCode> {
    // A user's mistake is reported as one plain line further down; this is for defects in residuum itself.
    color_eyre::install()?;
    Ok(residuum::run_command_line())
}
