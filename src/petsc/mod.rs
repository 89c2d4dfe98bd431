//! The hand-off to PETSc.

pub mod options;
