//! The catalogue's entry for `auto`, which `select::auto` carries out.

use super::entry::{Family, MethodEntry};
use super::merits::{Cost, Merits};
use super::method::{Built, Setup};
use crate::status::Status;
use crate::structure::DiagnosisKind;

pub const AUTO: MethodEntry = MethodEntry::new(
    "auto",
    Family::Automatic,
    refuse_to_build,
    "Chooses by structure, fill and short trials, and checks its answer",
)
.merits(Merits {
    // It restates the system to be rid of these, which no named method does.
    copes_with: &[
        DiagnosisKind::IdentityRows,
        DiagnosisKind::NullSpace,
        DiagnosisKind::Inconsistent,
    ],
    // Its presolve and its plan. The methods that it tries cost what their own entries say.
    ..Merits::costing(Cost::Passes {
        set_up: 10.0,
        step: 0.0,
    })
});

fn refuse_to_build(_: &mut Setup) -> Built {
    Err(Status::NotApplicable.because("auto stands for other methods; name one of them."))
}
