//! PAPᵀ = LDLᵀ, where D has 1×1 and 2×2 blocks. `factor::ldl` makes the factors.
//!
//! - Problem class: any regular symmetric A.
//! - Parameters: none.
//! - Storage: the entries of L, and a copy of A if it is indefinite.
//! - Paper: Duff and Reid, 1983.

use super::factorise::direct_method;
use crate::factor::ldl::factorise;
use crate::methods::{Built, Cost, Family, Fill, Fit, Merits, MethodEntry, Setup, Working};
use crate::status::Status;
use crate::structure::DiagnosisKind;

pub const LDL: MethodEntry = MethodEntry::new(
    "ldl",
    Family::Direct,
    build,
    "Half the work of LU, for any symmetric A",
)
.working(Working::Ldl)
.merits(Merits {
    suits: |profile| {
        let reason = "A is symmetric, perhaps indefinite, and its factors are affordable";
        profile.is_symmetric().then(|| Fit::direct(reason))
    },
    copes_with: &[DiagnosisKind::Indefinite, DiagnosisKind::WrongSign],
    ..Merits::costing(Cost::Factors(Fill::OneTriangle))
});

fn build(setup: &mut Setup) -> Built {
    if !setup.a.basics().symmetric {
        return Err(Status::NotApplicable.because("LDLᵀ needs a symmetric matrix, and A is not."));
    }
    direct_method(setup, |setup| factorise(setup.a, setup.cancel))
}
