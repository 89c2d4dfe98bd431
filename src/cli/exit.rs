//! How the process ends.

/// The exit codes that scripts rely on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// Some method did not solve the system.
    Unsolved = 1,
    BadInput = 2,
    /// A panic, by Rust's convention.
    Bug = 101,
    /// Ctrl-C, by the shell's convention of 128 plus the signal.
    Interrupted = 130,
}
