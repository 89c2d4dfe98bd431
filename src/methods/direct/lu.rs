//! PAQ = LU after scaling, dense or sparse as suits A. `factor::lu` makes the factors.
//!
//! - Problem class: any regular A.
//! - Parameters: none.
//! - Storage: the entries of L and U, or n² if A is dense.
//! - Paper: Duff and Reid, 1984, in the order of Amestoy, Davis and Duff, 1996.

use super::factorise::direct_method;
use crate::factor::lu::factorise;
use crate::methods::{Built, Cost, Family, Fill, Fit, Merits, MethodEntry, Setup, Working};
use crate::structure::DiagnosisKind;

pub const LU: MethodEntry = MethodEntry::new(
    "lu",
    Family::Direct,
    build,
    "LU with pivoting, dense or sparse as suits A",
)
.working(Working::Lu)
.merits(Merits {
    suits: |profile| {
        Some(Fit::direct(if profile.is_symmetric() {
            "pivoting copes with any regular matrix"
        } else {
            "A is not symmetric, and its factors are affordable"
        }))
    },
    copes_with: &[DiagnosisKind::Convection, DiagnosisKind::DenseRows],
    ..Merits::costing(Cost::Factors(Fill::TwoTriangles))
});

fn build(setup: &mut Setup) -> Built {
    direct_method(setup, |setup| factorise(setup.a, setup.cancel))
}
