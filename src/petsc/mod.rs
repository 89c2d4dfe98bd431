//! All that concerns PETSc, but for its file formats.
//!
//! `translate` gives the options that make PETSc do what one of our methods does. `job` starts PETSc under MPI, and
//! `remote` follows that job as a run and hands its x to the judge.

pub mod job;
pub mod remote;
pub mod translate;
