//! Preconditioners: cheap stand-ins M for A, which the Krylov methods solve with at each step.
//!
//! To add one, implement [`preconditioner::Preconditioner`] in a new file, describe it there with a
//! [`entry::PreconditionerEntry`], and list that in [`PRECONDITIONERS`] and any new parameter in [`PARAMS`]. If the
//! entry has merits, `auto`, `tune` and the remedies consider it.

mod catalogue;
mod custom;
mod entry;
pub mod incomplete;
mod ldu;
pub mod multigrid;
mod no_fill;
mod optional;
mod preconditioner;
pub mod relaxed;
pub mod schur;
mod threshold;
mod work_row;

pub use catalogue::{PARAMS, PRECOND, PRECONDITIONERS};
pub use custom::Builder;
pub use entry::PreconditionerEntry;
pub use optional::OptionalPreconditioner;
pub use preconditioner::{BuiltPreconditioner, Preconditioner};
