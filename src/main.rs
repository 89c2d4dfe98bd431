//! The `residuum` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    residuum::run_command_line()
}
