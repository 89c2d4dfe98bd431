//! A = ±LLᵀ, dense or sparse as suits A. `factor::cholesky` makes the factor.
//!
//! - Problem class: a symmetric definite A, of either sign.
//! - Parameters: none.
//! - Storage: the entries of L, or n² if A is dense.
//! - Paper: Benoit, 1924; by fronts, Duff and Reid, 1983.

use super::factorise::direct_method;
use crate::factor::cholesky::factorise;
use crate::methods::{Built, Cost, Family, Fill, Fit, Merits, MethodEntry, Setup, Working};
use crate::status::Status;
use crate::structure::DiagnosisKind;

pub const CHOLESKY: MethodEntry = MethodEntry::new(
    "cholesky",
    Family::Direct,
    build,
    "Half the work of LU, for symmetric definite A",
)
.needs_definite()
.working(Working::Cholesky)
.merits(Merits {
    suits: |profile| {
        let reason = match profile.known.is_definite {
            Some(true) => "A is symmetric and definite, and its factors are affordable",
            _ => "A is symmetric, probably definite, and its factors are affordable",
        };
        profile.seems_definite().then(|| Fit::direct(reason))
    },
    copes_with: &[DiagnosisKind::Incompressible],
    ..Merits::costing(Cost::Factors(Fill::OneTriangle))
});

fn build(setup: &mut Setup) -> Built {
    // Only one triangle is read, which would solve some other system without a word.
    if !setup.a.basics().symmetric {
        return Err(
            Status::NotApplicable.because("Cholesky needs a symmetric matrix, and A is not.")
        );
    }
    direct_method(setup, |setup| Ok(factorise(setup.a, setup.cancel)?))
}
