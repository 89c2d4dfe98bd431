//! Preconditioners: cheap stand-ins M for A, which the Krylov methods solve with at each step.
//!
//! To add one, implement [`preconditioner::Preconditioner`] in a new file, describe it there with a
//! [`entry::PreconditionerEntry`], and list that in [`PRECONDITIONERS`] and any new parameter in [`PARAMS`].

mod catalogue;
mod custom;
mod entry;
mod incomplete;
mod ldu;
mod multigrid;
mod no_fill;
mod optional;
mod preconditioner;
mod relaxed;
mod schur;
mod threshold;
mod work_row;

pub use catalogue::{PARAMS, PRECOND, PRECONDITIONERS};
pub use custom::Builder;
pub use optional::OptionalPreconditioner;
pub use preconditioner::{BuiltPreconditioner, Preconditioner};
