//! The `residuum` command.

#[cfg(target_os = "linux")]
mod huge_pages;

use std::process::ExitCode;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages;

fn main() -> color_eyre::Result<ExitCode> {
    // A user's mistake is reported as one plain line further down; this is for defects in residuum itself.
    color_eyre::install()?;
    Ok(residuum::run_command_line())
}
