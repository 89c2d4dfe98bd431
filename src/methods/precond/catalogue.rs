//! The list of preconditioners, and the parameters that choose and tune one.

use super::entry::PreconditionerEntry;
use super::{custom, incomplete, multigrid, relaxed, schur};
use crate::methods::multilevel::STRENGTH;
use crate::methods::{Cost, Fit, Merits};
use crate::spec::{Key, Kind, Param, Value};

pub const PRECONDITIONERS: &[PreconditionerEntry] = &[
    NONE,
    relaxed::JACOBI,
    relaxed::SSOR,
    incomplete::IC0,
    incomplete::ILU0,
    incomplete::ILUT,
    multigrid::MULTIGRID,
    multigrid::AMG,
    multigrid::AGGREGATION,
    schur::SCHUR,
];

const NONE: PreconditionerEntry =
    PreconditionerEntry::preconditioner("none", None, "No preconditioner")
        .definite()
        .merits(Merits {
            suits: |profile| {
                let per_level = if profile.is_elliptic() { 3.3 } else { 30.0 };
                let reason = "it needs no preconditioner to set up";
                Some(Fit::per_level(per_level * profile.bending(), reason))
            },
            ..Merits::costing(Cost::Passes {
                set_up: 2.0,
                step: 0.0,
            })
        });

pub const PRECOND: Key<&'static PreconditionerEntry> = Key::new(
    Param::new("precond", Kind::Choice(&NAMES), "none", "preconditioner"),
    |value| {
        let mut entries = PRECONDITIONERS.iter();
        let listed = entries.find(|entry| value == Value::Word(entry.name));
        // The parser takes no other word, so any other is the name of a calling program's.
        listed.or(Some(&custom::CUSTOM))
    },
);

/// The parameters that every Krylov method has: the choice of a preconditioner, and those that any of them takes.
pub const PARAMS: [Param; 5] = [
    PRECOND.param,
    relaxed::OMEGA.param,
    incomplete::DROP.param,
    incomplete::SHIFT.param,
    STRENGTH.param,
];

const NAMES: [&str; PRECONDITIONERS.len()] = {
    // A constant cannot be computed with iterators or a `for` loop.
    let mut names = [""; PRECONDITIONERS.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = PRECONDITIONERS[index].name;
        index += 1;
    }
    names
};
