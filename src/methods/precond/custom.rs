//! The entry that stands for any preconditioner that a calling program supplies.

use super::entry::PreconditionerEntry;
use super::preconditioner::BuiltPreconditioner;
use crate::methods::Setup;

/// Sets a calling program's preconditioner up.
pub type Builder = Box<dyn Fn(&Setup) -> BuiltPreconditioner + Send + Sync>;

pub(super) static CUSTOM: PreconditionerEntry =
    PreconditionerEntry::preconditioner("custom", Some(build), "This program's own preconditioner")
        .needs_positions();

fn build(setup: &mut Setup) -> BuiltPreconditioner {
    let builder: &Builder = setup
        .settings
        .attached()
        .expect("a custom preconditioner has its builder");
    builder(setup)
}
