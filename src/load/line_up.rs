//! The methods that are compared when the user names none.

use crate::gallery::ExampleSpec;
use crate::methods::MethodSpec;
use crate::system::System;

/// These never divide by a diagonal entry.
const FOR_ZERO_ON_DIAGONAL: &[&str] = &["lu", "gmres", "bicgstab"];
/// A symmetric matrix whose diagonal has one sign may be definite, which CG needs.
const FOR_POSSIBLY_DEFINITE: &[&str] = &["jacobi", "gauss-seidel", "sor", "cg"];
const FOR_GENERAL: &[&str] = &["jacobi", "sor", "gmres", "bicgstab:precond=ilu0"];

/// Returns an example's own line-up, or one that suits the structure of any other matrix.
pub fn choose(example: Option<ExampleSpec>, system: &System) -> Vec<MethodSpec> {
    let structure = system.a.structure();
    let names = match example {
        Some(example) => example.entry.details.line_up,
        None if structure.zero_diagonals > 0 => FOR_ZERO_ON_DIAGONAL,
        None if structure.symmetric && structure.diagonal_sign.is_some() => FOR_POSSIBLY_DEFINITE,
        None => FOR_GENERAL,
    };
    names.iter().map(|name| MethodSpec::known(name)).collect()
}
