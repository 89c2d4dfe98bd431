//! The hand-off to PETSc.

pub mod options;
mod rehearsal;
mod rule;
